#pragma once

#include <vulkan/vulkan_core.h>

// The loader is opened when Vulkan is first used, so that a machine without one can still run the
// native back end. These are its own exports, which serve any instance and any device.
// clang-format off
#define DIORAMA_VULKAN_FUNCTIONS(X) \
  X(vkAcquireNextImageKHR) X(vkAllocateCommandBuffers) X(vkAllocateDescriptorSets) \
  X(vkAllocateMemory) X(vkBeginCommandBuffer) X(vkCmdBeginRendering) X(vkCmdBindDescriptorSets) \
  X(vkCmdBindIndexBuffer) X(vkCmdBindPipeline) X(vkCmdCopyBuffer) X(vkCmdCopyBufferToImage) \
  X(vkCmdCopyImage) X(vkCmdCopyImageToBuffer) X(vkCmdDispatch) X(vkCmdDispatchIndirect) \
  X(vkCmdDraw) X(vkCmdDrawIndexed) X(vkCmdDrawIndexedIndirectCount) \
  X(vkCmdEndRendering) X(vkCmdFillBuffer) X(vkCmdPipelineBarrier2) X(vkCmdPushConstants) \
  X(vkCmdResetQueryPool) X(vkCmdSetCullMode) X(vkCmdSetFrontFace) X(vkCmdSetScissor) \
  X(vkCmdSetViewport) X(vkCmdWriteTimestamp2) X(vkCreateCommandPool) X(vkCreateComputePipelines) \
  X(vkCreateDescriptorPool) X(vkCreateDescriptorSetLayout) X(vkCreateDevice) X(vkCreateFence) \
  X(vkCreateGraphicsPipelines) X(vkCreateImageView) X(vkCreateInstance) X(vkCreatePipelineCache) \
  X(vkCreatePipelineLayout) X(vkCreateQueryPool) X(vkCreateSampler) X(vkCreateSemaphore) \
  X(vkCreateShaderModule) X(vkCreateSwapchainKHR) X(vkDestroyCommandPool) \
  X(vkDestroyDescriptorPool) X(vkDestroyDescriptorSetLayout) X(vkDestroyDevice) \
  X(vkDestroyFence) X(vkDestroyImageView) X(vkDestroyInstance) X(vkDestroyPipeline) \
  X(vkDestroyPipelineCache) X(vkDestroyPipelineLayout) X(vkDestroyQueryPool) X(vkDestroySampler) \
  X(vkDestroySemaphore) X(vkDestroyShaderModule) X(vkDestroySurfaceKHR) X(vkDestroySwapchainKHR) \
  X(vkQueueWaitIdle) X(vkEndCommandBuffer) X(vkEnumerateDeviceExtensionProperties) \
  X(vkEnumerateInstanceExtensionProperties) X(vkEnumeratePhysicalDevices) X(vkFreeMemory) \
  X(vkGetBufferDeviceAddress) X(vkGetDeviceBufferMemoryRequirements) \
  X(vkGetDeviceImageMemoryRequirements) X(vkGetDeviceProcAddr) X(vkGetDeviceQueue) \
  X(vkGetInstanceProcAddr) X(vkGetPhysicalDeviceFeatures2) X(vkGetPhysicalDeviceFormatProperties) \
  X(vkGetPhysicalDeviceMemoryProperties) X(vkGetPhysicalDeviceProperties) \
  X(vkGetPhysicalDeviceProperties2) X(vkGetPhysicalDeviceQueueFamilyProperties) \
  X(vkGetPhysicalDeviceSurfaceCapabilitiesKHR) X(vkGetPhysicalDeviceSurfaceFormatsKHR) \
  X(vkGetPhysicalDeviceSurfaceSupportKHR) X(vkGetPipelineCacheData) X(vkGetQueryPoolResults) \
  X(vkGetSwapchainImagesKHR) X(vkQueuePresentKHR) X(vkQueueSubmit2) X(vkResetCommandPool) \
  X(vkResetDescriptorPool) X(vkResetFences) X(vkUpdateDescriptorSets) X(vkWaitForFences) \
  X(vkWaitSemaphores)
// clang-format on

namespace diorama {

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define DIORAMA_DECLARE(name) inline PFN_##name name = nullptr;
DIORAMA_VULKAN_FUNCTIONS(DIORAMA_DECLARE)  // NOLINT(readability-identifier-naming)
#undef DIORAMA_DECLARE

namespace gpu {

/// Sets all those, once. Throws `Error` if there is no loader, or if it is too old.
void open_loader();

}  // namespace gpu
}  // namespace diorama
