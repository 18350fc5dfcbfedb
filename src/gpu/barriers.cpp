#include "gpu/barriers.hpp"

namespace diorama::gpu {

void BarrierList::add(const Scope& from, const Scope& to) {
  memory_.push_back({.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                     .srcStageMask = from.stages,
                     .srcAccessMask = from.access,
                     .dstStageMask = to.stages,
                     .dstAccessMask = to.access});
}

void BarrierList::add(const Image& image, const Scope& from, const Scope& to, uint32_t from_family,
                      uint32_t to_family) {
  images_.push_back({.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                     .srcStageMask = from.stages,
                     .srcAccessMask = from.access,
                     .dstStageMask = to.stages,
                     .dstAccessMask = to.access,
                     .oldLayout = from.layout,
                     .newLayout = to.layout,
                     .srcQueueFamilyIndex = from_family,
                     .dstQueueFamilyIndex = to_family,
                     .image = image.handle,
                     .subresourceRange = image.desc.whole()});
}

void BarrierList::record(VkCommandBuffer commands) const {
  if (memory_.empty() && images_.empty()) return;
  const VkDependencyInfo info{.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                              .memoryBarrierCount = static_cast<uint32_t>(memory_.size()),
                              .pMemoryBarriers = memory_.data(),
                              .imageMemoryBarrierCount = static_cast<uint32_t>(images_.size()),
                              .pImageMemoryBarriers = images_.data()};
  vkCmdPipelineBarrier2(commands, &info);
}

}  // namespace diorama::gpu
