#include "gpu/vulkan.hpp"

#include "base/fail.hpp"
#include "base/memory.hpp"

namespace diorama::gpu {

void check(VkResult result, std::string_view action) {
  using enum ErrorKind;
  if (result >= VK_SUCCESS) return;
  if (result == VK_ERROR_OUT_OF_HOST_MEMORY)
    fail(out_of_memory, "cannot {}: out of memory", action);
  if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
    fail(out_of_memory, "cannot {}: the device is out of memory", action);
  if (result == VK_ERROR_DEVICE_LOST) fail(device_lost, "cannot {}: the device was lost", action);
  check_room_for_driver(action);
  if (result == VK_ERROR_INITIALIZATION_FAILED)
    fail(unsupported, "cannot {}: the driver failed to start", action);
  fail(unsupported, "cannot {}: Vulkan error {}", action, static_cast<int>(result));
}

void check_room_for_driver(std::string_view action) try {
  constexpr size_t largest_driver = size_t{512} << 20;  // With LLVM and its threads' stacks.
  unmap_huge_pages(map_huge_pages(largest_driver));
} catch (const std::bad_alloc&) {
  fail(ErrorKind::out_of_memory, "cannot {}: out of memory", action);
}

}  // namespace diorama::gpu
