// Compiles the Vulkan Memory Allocator, which ships as a header.
#define VMA_IMPLEMENTATION
#include <cstdio>

#include <vk_mem_alloc.h>
