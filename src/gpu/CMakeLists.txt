diorama_layer(gpu
  USES base
  PUBLIC Vulkan::Vulkan
  PRIVATE GPUOpen::VulkanMemoryAllocator absl::strings)
