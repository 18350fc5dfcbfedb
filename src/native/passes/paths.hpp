#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Adds a path to each pixel, but not twice for a frame that is drawn again. Returns their picture
/// if the plan's technique is `paths` and it wants an output, and otherwise null.
const TracedPicture* add_paths(const Frame& frame, const Lighting& lighting);

/// Those that the last frame left.
std::vector<StoredMeans> copy_paths(Lasting& lasting);

}  // namespace diorama::render::native
