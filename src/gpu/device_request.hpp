#pragma once

#include "gpu/adapter.hpp"
#include "gpu/features.hpp"

namespace diorama::gpu {

/// All that a logical device must be created with, for what its adapter promises.
struct DeviceRequest {
  explicit DeviceRequest(const Adapter& adapter);

  std::vector<const char*> extensions;
  Features features;
  std::vector<VkDeviceQueueCreateInfo> queues;
};

}  // namespace diorama::gpu
