#pragma once

// The Vulkan code that any program has. Only `open_device` asks Diorama anything.

#include <functional>
#include <span>
#include <vector>

#include <diorama/vulkan.hpp>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

/// Mapped memory that shaders reach by its address.
struct Buffer {
  VkBuffer handle = VK_NULL_HANDLE;
  VkDeviceAddress address = 0;
  std::byte* mapped = nullptr;
};

struct Attachments {
  VkFormat color = VK_FORMAT_UNDEFINED;
  VkFormat depth = VK_FORMAT_UNDEFINED;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
};

/// A window of a fixed size with its device, and one frame in flight. It destroys all that it made.
class Host {
 public:
  using Code = std::vector<uint32_t>;

  explicit Host(GLFWwindow* window);
  ~Host();
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  Buffer make_buffer(VkDeviceSize bytes);
  VkPipeline make_pipeline(const Code& compute);
  VkPipeline make_pipeline(const Code& vertex, const Code& fragment,
                           const Attachments& attachments);

  template <class Constants>
  void bind(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline,
            const Constants& constants) const {
    vkCmdBindPipeline(commands, point, pipeline);
    vkCmdPushConstants(commands, layout_, VK_SHADER_STAGE_ALL, 0, sizeof(constants), &constants);
  }

  /// Waits for the last frame. The image may be drawn into once `acquired` is signalled.
  diorama::VulkanImage acquire();
  /// Lets `record` draw over that image once `drawn` is signalled, and shows it.
  void present(const std::function<void(VkCommandBuffer)>& record);

  diorama::VulkanDevice vulkan;
  VkExtent2D size{};
  VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
  VkSemaphoreSubmitInfo acquired{};
  VkSemaphoreSubmitInfo drawn{};

 private:
  template <class Info, class Handle>
  Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
              void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), const Info& info);
  VkSemaphoreSubmitInfo make_semaphore();
  VkPipelineShaderStageCreateInfo make_stage(VkShaderStageFlagBits stage, const Code& code);
  VkPipeline keep(VkPipeline pipeline);
  void open_device();
  void make_swapchain(GLFWwindow* window);

  std::vector<std::function<void()>> clean_ups_;
  VkSurfaceKHR surface_ = VK_NULL_HANDLE;
  VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
  std::vector<diorama::VulkanImage> images_;
  std::vector<VkSemaphoreSubmitInfo> finished_;  // For each image.
  uint32_t current_ = 0;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
};
