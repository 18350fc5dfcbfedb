diorama_layer(gpu
  USES base
  PUBLIC Vulkan::Vulkan
  PRIVATE GPUOpen::VulkanMemoryAllocator absl::strings)
set_property(SOURCE allocator.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
