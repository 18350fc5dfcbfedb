#pragma once

#include "gpu/vulkan.hpp"

// Device memory made of the host's huge pages, through VK_EXT_external_memory_host. Mesa's CPU
// driver maps its own from a file, which faults every 4 KiB: filling it takes ten times as long.

namespace diorama::gpu {

/// Resources that are bound to such memory must be created for this type.
inline constexpr auto host_memory_type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;

/// These two stand in for `vkAllocateMemory` and `vkFreeMemory`.
VKAPI_ATTR VkResult VKAPI_CALL allocate_host_memory(VkDevice device,
                                                    const VkMemoryAllocateInfo* info,
                                                    const VkAllocationCallbacks* callbacks,
                                                    VkDeviceMemory* memory);
VKAPI_ATTR void VKAPI_CALL free_host_memory(VkDevice device, VkDeviceMemory memory,
                                            const VkAllocationCallbacks* callbacks);

}  // namespace diorama::gpu
