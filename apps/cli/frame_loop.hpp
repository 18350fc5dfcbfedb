#pragma once

#include <functional>

#include "diorama/renderer.hpp"

namespace diorama::cli {

/// Draws `count` frames, for each of which `go_to` sets the scene and the shot, and hands them to
/// `take` in order. On a Vulkan device the host prepares each while the device draws the one
/// before, so by then the scene and the shot may be a frame ahead. If all are empty, the last
/// has a warning.
void draw_frames(Renderer& renderer, const Scene& scene, Shot& shot, uint32_t count,
                 const std::function<void(uint32_t)>& go_to,
                 const std::function<void(uint32_t, Picture&, const View&)>& take);

}  // namespace diorama::cli
