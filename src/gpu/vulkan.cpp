#include "gpu/vulkan.hpp"

#include "base/fail.hpp"

namespace diorama::gpu {

void check(VkResult result, std::string_view action) {
  if (result >= VK_SUCCESS) return;
  switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY: fail("cannot {}: out of memory", action);
    case VK_ERROR_OUT_OF_DEVICE_MEMORY: fail("cannot {}: the device is out of memory", action);
    case VK_ERROR_DEVICE_LOST: fail("cannot {}: the device was lost", action);
    case VK_ERROR_INITIALIZATION_FAILED: fail("cannot {}: the driver failed to start", action);
    default: fail("cannot {}: Vulkan error {}", action, static_cast<int>(result));
  }
}

}  // namespace diorama::gpu
