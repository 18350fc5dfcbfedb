diorama_layer(gpu
  USES base
  PUBLIC Vulkan::Headers
  PRIVATE GPUOpen::VulkanMemoryAllocator absl::strings ${CMAKE_DL_LIBS})
target_compile_definitions(diorama_gpu PUBLIC VK_NO_PROTOTYPES)
set_property(SOURCE allocator.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
