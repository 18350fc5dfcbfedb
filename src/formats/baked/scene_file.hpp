#pragma once

#include "diorama/scene.hpp"
#include "formats/baked/container.hpp"
#include "formats/budget.hpp"

namespace diorama::baked {

/// The sections that hold `scene`. Throws `Error` for an invalid mesh or texture.
std::vector<Section> to_sections(const Scene& scene);

/// Checks a file's header and checksums.
Container open(const Bytes& file);

/// The scene's arrays point into the container's file.
Scene read_scene(const Container& container, Budget& budget);

}  // namespace diorama::baked
