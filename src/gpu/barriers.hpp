#pragma once

#include <vector>

#include "gpu/resources.hpp"

namespace diorama::gpu {

/// One side of a barrier. Buffers ignore the layout.
struct Scope {
  VkPipelineStageFlags2 stages = VK_PIPELINE_STAGE_2_NONE;
  VkAccessFlags2 access = VK_ACCESS_2_NONE;
  VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;

  friend bool operator==(const Scope&, const Scope&) = default;
};

/// Gathers barriers and records them as one command.
class BarrierList {
 public:
  /// Covers all memory, which costs a device no more than naming a buffer does.
  void add(const Scope& from, const Scope& to);
  /// With queue families, it is either half of a transfer of ownership.
  void add(const Image& image, const Scope& from, const Scope& to,
           uint32_t from_family = VK_QUEUE_FAMILY_IGNORED,
           uint32_t to_family = VK_QUEUE_FAMILY_IGNORED);

  void record(VkCommandBuffer commands) const;

 private:
  std::vector<VkMemoryBarrier2> memory_;
  std::vector<VkImageMemoryBarrier2> images_;
};

}  // namespace diorama::gpu
