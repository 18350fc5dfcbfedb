#pragma once

#include "gpu/context.hpp"
#include "render/frame_view.hpp"

namespace diorama::render {

/// A depth pyramid as the passes of one frame see it.
struct FramePyramid {
  graph::BufferRef texels;
  /// Until it is built again, it holds an earlier frame's depth, if this is set. The matrix leads
  /// from this frame's world to that one's clip space.
  std::optional<glm::mat4> earlier_clip_from_world;
};

/// Keeps the depth pyramid from one frame to the next.
class DepthPyramid {
 public:
  /// The frame must then call `add_depth_pyramid`.
  FramePyramid import(graph::Graph& graph, gpu::Resources& resources, const FrameView& view);

  /// For when the last frame says nothing about the next.
  void forget() { last_view_.reset(); }

 private:
  gpu::OwnedBuffer texels_;
  std::optional<FrameView> last_view_;
};

/// Fills `texels` from `depth`.
void add_depth_pyramid(graph::Graph& graph, graph::ImageRef depth, graph::BufferRef texels);

}  // namespace diorama::render
