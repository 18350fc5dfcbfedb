#pragma once

#include <list>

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
  void add_data(graph::Graph& graph, gpu::Resources& resources, const SurfaceData& data,
                const DataPlan& plan);
  void add_paths(graph::Graph& graph, gpu::Resources& resources, graph::BufferRef means,
                 glm::uvec2 size);
  void add_feedback(graph::Graph& graph, gpu::Resources& resources, const FrameFeedback& feedback);

  /// Call these only when the frame has finished.
  Image image() const;
  PixelData data(const DataPlan& plan) const;
  std::span<const StoredMeans> paths() const;
  Counters counters(bool of_side_views = false) const;
  std::span<const uint32_t> most_draws(bool of_side_views) const;
  /// Over all views.
  std::vector<float> texture_demand() const;

 private:
  gpu::OwnedBuffer pixels_;
  gpu::OwnedBuffer geometry_;
  gpu::OwnedBuffer ids_;
  gpu::OwnedBuffer color_and_roughness_;
  gpu::OwnedBuffer motion_and_metalness_;
  gpu::OwnedBuffer silhouettes_;
  gpu::OwnedBuffer counters_;
  gpu::OwnedBuffer side_counters_;
  FeedbackLayout layout_;
  Image shape_;
};

/// Readbacks that frames are done with, or will be once their tickets have finished.
class SpareReadbacks {
 public:
  Readback take(const gpu::Timeline& timeline);
  void give(Readback readback, gpu::Ticket last_use) {
    spare_.emplace_back(last_use, std::move(readback));
  }

 private:
  std::list<std::pair<gpu::Ticket, Readback>> spare_;
};

}  // namespace diorama::render::vulkan
