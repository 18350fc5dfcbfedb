#include "gpu/host_memory.hpp"

#include <map>
#include <mutex>

#include "base/memory.hpp"

namespace diorama::gpu {
namespace {

/// Vulkan's signatures leave no room for a context, so all devices share this.
struct Backing {
  std::mutex mutex;
  std::map<std::pair<VkDevice, VkDeviceMemory>, std::span<std::byte>> pages;
};

// It is never destroyed, since a renderer may itself be a static object.
Backing& backing() {
  static auto& instance = *new Backing;
  return instance;
}

}  // namespace

VkResult allocate_host_memory(VkDevice device, const VkMemoryAllocateInfo* info,
                              const VkAllocationCallbacks* callbacks, VkDeviceMemory* memory) try {
  const std::span<std::byte> pages = map_huge_pages(info->allocationSize);
  const VkImportMemoryHostPointerInfoEXT import{
      .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
      .handleType = host_memory_type,
      .pHostPointer = pages.data()};
  const VkMemoryAllocateFlagsInfo flags{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                        .pNext = &import,
                                        .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  const VkMemoryAllocateInfo imported{info->sType, &flags, pages.size(), info->memoryTypeIndex};
  const VkResult result = vkAllocateMemory(device, &imported, callbacks, memory);
  if (result != VK_SUCCESS) {
    unmap_huge_pages(pages);
    return result;
  }
  const std::scoped_lock lock(backing().mutex);
  backing().pages.emplace(std::pair(device, *memory), pages);
  return VK_SUCCESS;
} catch (const std::bad_alloc&) {
  return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

void free_host_memory(VkDevice device, VkDeviceMemory memory,
                      const VkAllocationCallbacks* callbacks) {
  const std::scoped_lock lock(backing().mutex);
  vkFreeMemory(device, memory, callbacks);
  if (const auto entry = backing().pages.extract({device, memory}))
    unmap_huge_pages(entry.mapped());
}

}  // namespace diorama::gpu
