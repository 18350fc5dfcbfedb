diorama_layer(gpu USES base PUBLIC Vulkan::Vulkan GPUOpen::VulkanMemoryAllocator)
