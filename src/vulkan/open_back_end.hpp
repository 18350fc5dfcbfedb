#pragma once

#include "diorama/vulkan.hpp"
#include "plan/back_end.hpp"

namespace diorama::render::vulkan {

/// Opens the Vulkan device that `settings` choose.
std::unique_ptr<BackEnd> open_back_end(const DeviceSettings& settings);

/// A back end that can draw into a host program's images.
class HostedBackEnd : public BackEnd {
 public:
  /// Frames go to `target`, which must last until `end_target`.
  virtual void begin_target(const VulkanTarget& target) = 0;
  /// Signals the target's semaphores, and returns the view of the last frame.
  virtual VulkanView end_target() = 0;
};

std::unique_ptr<HostedBackEnd> open_back_end(const VulkanDevice& host,
                                             const DeviceSettings& settings);

}  // namespace diorama::render::vulkan
