#pragma once

#include "diorama/renderer.hpp"
#include "gpu/context.hpp"
#include "vulkan/passes/surface_data/surface_data.hpp"

namespace diorama::render::vulkan {

/// Host memory that receives one frame's picture and feedback. It can be used again once read.
class Readback {
 public:
  /// `picture` must have the Vulkan format that matches `format`.
  void add_picture(graph::Graph& graph, gpu::Resources& resources, graph::ImageRef picture,
                   PixelFormat format);
  void add_data(graph::Graph& graph, gpu::Resources& resources, const SurfaceData& data);
  void add_paths(graph::Graph& graph, gpu::Resources& resources, graph::BufferRef means,
                 glm::uvec2 size);
  void add_feedback(graph::Graph& graph, gpu::Resources& resources, const FrameFeedback& feedback);

  /// Call these only when the frame has finished.
  Image image() const;
  std::span<const glm::vec4> geometry() const;
  std::span<const glm::uvec2> ids() const;
  PixelData data() const;
  std::span<const StoredMeans> paths() const;
  Counters counters() const;
  Counters side_counters() const;
  std::span<const float> texture_demand() const;

 private:
  gpu::OwnedBuffer pixels_;
  gpu::OwnedBuffer geometry_;
  gpu::OwnedBuffer ids_;
  gpu::OwnedBuffer counters_;
  gpu::OwnedBuffer side_counters_;
  gpu::OwnedBuffer texture_demand_;
  Image shape_;
};

}  // namespace diorama::render::vulkan
