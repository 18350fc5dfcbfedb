#pragma once

#include "diorama/vulkan.hpp"
#include "vulkan/drawing/surfaces.hpp"

namespace diorama::render::vulkan {

/// Throws `Error` if `target` is not as its header asks.
void check_target(const VulkanTarget& target, const gpu::Adapter& adapter);

inline VulkanView to_host_view(const PlacedView& view) {
  return {view.position, view.data.clip_from_world};
}

/// Joins a host program's passes and images to one frame. It must last until that is submitted.
class HostWork {
 public:
  /// Without a `target`, it adds nothing.
  HostWork(const Frame& frame, const VulkanTarget* target) : frame_(frame), target_(target) {}

  /// These add the passes of each `FramePoint`. The last returns the light that they leave.
  void add_at_start();
  void add_at_opaque(const Surfaces& surfaces);
  graph::ImageRef add_at_light(const Surfaces& surfaces, graph::ImageRef light);

  /// Writes the finished picture and the depth into the target.
  void add_delivery(graph::ImageRef picture, const Surfaces& surfaces);

 private:
  void add_passes(FramePoint point, graph::ImageRef color, graph::ImageRef depth);
  void add_pass(const VulkanPass& host, graph::ImageRef color, graph::ImageRef depth);
  void declare_own(const VulkanPass& host, graph::PassBuilder& pass);
  graph::ImageRef import(const VulkanImage& image);

  const Frame& frame_;
  const VulkanTarget* target_;
  std::map<VkBuffer, graph::BufferRef> buffers_;
  std::map<VkImage, graph::ImageRef> images_;
  std::vector<gpu::OwnedImage> borrowed_;
};

}  // namespace diorama::render::vulkan
