#pragma once

#include <span>

#include "diorama/options.hpp"
#include "shading/path_data.h"

namespace diorama::render {

/// Whether these options call for Open Image Denoise, which is loaded at the first need. Throws
/// `Error` if they name it and it is not installed.
bool uses_open_image_denoise(const Options& options);

/// Replaces the light of a picture's paths, and the ground's shadow if it has any.
void run_open_image_denoise(std::span<StoredMeans> paths, glm::uvec2 size);

}  // namespace diorama::render
