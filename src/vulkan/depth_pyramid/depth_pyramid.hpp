#pragma once

#include "vulkan/frame/frame.hpp"

namespace diorama::render::vulkan {

/// A depth pyramid as the passes of one frame see it.
struct FramePyramid {
  graph::BufferRef texels;
  /// Until it is built again, it holds an earlier frame's depth, if this is set. The matrix leads
  /// from this frame's world to that one's clip space.
  std::optional<glm::mat4> earlier_clip_from_world;
};

/// Keeps a depth pyramid, or Hi-Z buffer, from one frame to the next.
class DepthPyramid {
 public:
  /// Null if the plan culls nothing by occlusion. Otherwise the frame must call
  /// `add_depth_pyramid`.
  std::optional<FramePyramid> import(const Frame& frame, const PlacedView& view);

 private:
  gpu::OwnedBuffer texels_;
  PlacedView last_view_;
  Revision layout_ = 0;
};

/// Fills `texels` from `depth`.
void add_depth_pyramid(graph::Graph& graph, graph::ImageRef depth, graph::BufferRef texels);

}  // namespace diorama::render::vulkan
