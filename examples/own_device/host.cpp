#include "host.hpp"

#include <array>
#include <bit>
#include <stdexcept>
#include <string>

namespace {

void check(VkResult result) {
  if (result < 0) throw std::runtime_error("Vulkan failed with " + std::to_string(result));
}

template <class Item, class List, class... Arguments>
std::vector<Item> list_of(List list, Arguments... arguments) {
  uint32_t count = 0;
  check(list(arguments..., &count, nullptr));
  std::vector<Item> items(count);
  check(list(arguments..., &count, items.data()));
  return items;
}

}  // namespace

template <class Info, class Handle>
Handle Host::make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                  void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
                  const Info& info) {
  Handle handle = VK_NULL_HANDLE;
  check(create(vulkan.device, &info, nullptr, &handle));
  clean_ups_.emplace_back([=, this] { destroy(vulkan.device, handle, nullptr); });
  return handle;
}

Host::Host(GLFWwindow* window) {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .apiVersion = VK_API_VERSION_1_3};
  VkInstanceCreateInfo instance{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                .pApplicationInfo = &application};
  instance.ppEnabledExtensionNames =
      glfwGetRequiredInstanceExtensions(&instance.enabledExtensionCount);
  check(vkCreateInstance(&instance, nullptr, &vulkan.instance));
  check(glfwCreateWindowSurface(vulkan.instance, window, nullptr, &surface_));
  open_device();
  make_swapchain(window);
  acquired = make_semaphore();
  drawn = make_semaphore();

  const VkPushConstantRange constants{VK_SHADER_STAGE_ALL, 0, 128};
  layout_ = make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                 {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                  .pushConstantRangeCount = 1,
                  .pPushConstantRanges = &constants});
  const VkCommandBufferAllocateInfo commands{
      .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
      .commandPool = make(vkCreateCommandPool, vkDestroyCommandPool,
                          {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                           .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                           .queueFamilyIndex = vulkan.graphics.family}),
      .commandBufferCount = 1};
  check(vkAllocateCommandBuffers(vulkan.device, &commands, &commands_));
}

/// Takes the first device that suits Diorama, with all that it asks for.
void Host::open_device() {
  for (VkPhysicalDevice candidate :
       list_of<VkPhysicalDevice>(vkEnumeratePhysicalDevices, vulkan.instance)) {
    diorama::VulkanNeeds needs(candidate);
    VkBool32 can_present = VK_FALSE;
    check(vkGetPhysicalDeviceSurfaceSupportKHR(candidate, needs.graphics_family(), surface_,
                                               &can_present));
    if (!needs.device().suitable() || can_present == VK_FALSE) continue;

    std::vector extensions(needs.extensions().begin(), needs.extensions().end());
    extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                        .queueFamilyIndex = needs.graphics_family(),
                                        .queueCount = 1,
                                        .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = &needs.features(),
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data()};
    check(vkCreateDevice(candidate, &info, nullptr, &vulkan.device));
    vulkan.physical_device = candidate;
    vulkan.graphics.family = needs.graphics_family();
    vkGetDeviceQueue(vulkan.device, vulkan.graphics.family, 0, &vulkan.graphics.handle);
    return;
  }
  throw std::runtime_error("no Vulkan device is suitable");
}

void Host::make_swapchain(GLFWwindow* window) {
  VkSurfaceCapabilitiesKHR can{};
  check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(vulkan.physical_device, surface_, &can));
  glm::ivec2 pixels{};
  glfwGetFramebufferSize(window, &pixels.x, &pixels.y);
  size = {static_cast<uint32_t>(pixels.x), static_cast<uint32_t>(pixels.y)};
  swapchain_ = make(vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                    {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                     .surface = surface_,
                     .minImageCount = can.minImageCount,
                     .imageFormat = format,
                     .imageExtent = size,
                     .imageArrayLayers = 1,
                     .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                     .preTransform = can.currentTransform,
                     .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                     .presentMode = VK_PRESENT_MODE_FIFO_KHR});
  for (VkImage image : list_of<VkImage>(vkGetSwapchainImagesKHR, vulkan.device, swapchain_)) {
    VkImageView view = make(vkCreateImageView, vkDestroyImageView,
                            {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                             .image = image,
                             .viewType = VK_IMAGE_VIEW_TYPE_2D,
                             .format = format,
                             .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}});
    images_.push_back({image, view, format, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL});
    finished_.push_back(make_semaphore());
  }
}

Host::~Host() {
  vkDeviceWaitIdle(vulkan.device);
  for (; !clean_ups_.empty(); clean_ups_.pop_back()) clean_ups_.back()();
  vkDestroyDevice(vulkan.device, nullptr);
  vkDestroySurfaceKHR(vulkan.instance, surface_, nullptr);
  vkDestroyInstance(vulkan.instance, nullptr);
}

VkSemaphoreSubmitInfo Host::make_semaphore() {
  return {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
          .semaphore = make(vkCreateSemaphore, vkDestroySemaphore,
                            {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}),
          .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

Buffer Host::make_buffer(VkDeviceSize bytes) {
  Buffer buffer{make(
      vkCreateBuffer, vkDestroyBuffer,
      {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
       .size = bytes,
       .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT})};
  VkMemoryRequirements needs{};
  vkGetBufferMemoryRequirements(vulkan.device, buffer.handle, &needs);
  VkPhysicalDeviceMemoryProperties kinds{};
  vkGetPhysicalDeviceMemoryProperties(vulkan.physical_device, &kinds);
  for (uint32_t type = 0; type < kinds.memoryTypeCount; ++type) {
    if ((kinds.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) == 0)
      needs.memoryTypeBits &= ~(1U << type);
  }
  const VkMemoryAllocateFlagsInfo addressed{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                            .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  VkDeviceMemory memory = make(vkAllocateMemory, vkFreeMemory,
                               {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &addressed, needs.size,
                                static_cast<uint32_t>(std::countr_zero(needs.memoryTypeBits))});
  check(vkBindBufferMemory(vulkan.device, buffer.handle, memory, 0));
  check(vkMapMemory(vulkan.device, memory, 0, bytes, 0, reinterpret_cast<void**>(&buffer.mapped)));
  const VkBufferDeviceAddressInfo address{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr,
                                          buffer.handle};
  buffer.address = vkGetBufferDeviceAddress(vulkan.device, &address);
  return buffer;
}

VkPipelineShaderStageCreateInfo Host::make_stage(VkShaderStageFlagBits stage, const Code& code) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
          .stage = stage,
          .module = make(vkCreateShaderModule, vkDestroyShaderModule,
                         {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                          .codeSize = 4 * code.size(),
                          .pCode = code.data()}),
          .pName = "main"};
}

VkPipeline Host::keep(VkPipeline pipeline) {
  clean_ups_.emplace_back([=, this] { vkDestroyPipeline(vulkan.device, pipeline, nullptr); });
  return pipeline;
}

VkPipeline Host::make_pipeline(const Code& compute) {
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = make_stage(VK_SHADER_STAGE_COMPUTE_BIT, compute),
                                         .layout = layout_};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateComputePipelines(vulkan.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
  return keep(pipeline);
}

VkPipeline Host::make_pipeline(const Code& vertex, const Code& fragment,
                               const Attachments& attachments) {
  const std::array stages{make_stage(VK_SHADER_STAGE_VERTEX_BIT, vertex),
                          make_stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
  const VkPipelineRenderingCreateInfo rendering{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
      .colorAttachmentCount = 1,
      .pColorAttachmentFormats = &attachments.color,
      .depthAttachmentFormat = attachments.depth};
  const VkPipelineVertexInputStateCreateInfo input{
      VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = 1,
      .scissorCount = 1};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = attachments.samples};
  const VkPipelineDepthStencilStateCreateInfo reversed{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
      .depthTestEnable = VK_TRUE,
      .depthWriteEnable = VK_TRUE,
      .depthCompareOp = VK_COMPARE_OP_GREATER};
  const VkPipelineColorBlendAttachmentState over{VK_TRUE,
                                                 VK_BLEND_FACTOR_SRC_ALPHA,
                                                 VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                 VK_BLEND_OP_ADD,
                                                 VK_BLEND_FACTOR_ONE,
                                                 VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                 VK_BLEND_OP_ADD,
                                                 15};
  const VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
      .attachmentCount = 1,
      .pAttachments = &over};
  const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  const VkPipelineDynamicStateCreateInfo dynamic{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
      .dynamicStateCount = states.size(),
      .pDynamicStates = states.data()};
  const VkGraphicsPipelineCreateInfo info{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          &rendering,
                                          0,
                                          stages.size(),
                                          stages.data(),
                                          &input,
                                          &assembly,
                                          nullptr,
                                          &viewport,
                                          &raster,
                                          &samples,
                                          &reversed,
                                          &blend,
                                          &dynamic,
                                          layout_};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateGraphicsPipelines(vulkan.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
  return keep(pipeline);
}

diorama::VulkanImage Host::acquire() {
  check(vkQueueWaitIdle(vulkan.graphics.handle));
  check(vkAcquireNextImageKHR(vulkan.device, swapchain_, UINT64_MAX, acquired.semaphore,
                              VK_NULL_HANDLE, &current_));
  return images_[current_];
}

void Host::present(const std::function<void(VkCommandBuffer)>& record) {
  const diorama::VulkanImage& image = images_[current_];
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  check(vkBeginCommandBuffer(commands_, &begin));
  const VkRenderingAttachmentInfo color{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                        .imageView = image.view,
                                        .imageLayout = image.layout};
  const VkRenderingInfo rendering{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  .renderArea = {{}, size},
                                  .layerCount = 1,
                                  .colorAttachmentCount = 1,
                                  .pColorAttachments = &color};
  vkCmdBeginRendering(commands_, &rendering);
  const VkViewport viewport{.width = static_cast<float>(size.width),
                            .height = static_cast<float>(size.height)};
  vkCmdSetViewport(commands_, 0, 1, &viewport);
  record(commands_);
  vkCmdEndRendering(commands_);
  const VkImageMemoryBarrier2 to_screen{
      .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
      .srcStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
      .srcAccessMask = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
      .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
      .oldLayout = image.layout,
      .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
      .image = image.image,
      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  const VkDependencyInfo barriers{.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                  .imageMemoryBarrierCount = 1,
                                  .pImageMemoryBarriers = &to_screen};
  vkCmdPipelineBarrier2(commands_, &barriers);
  check(vkEndCommandBuffer(commands_));

  const VkCommandBufferSubmitInfo work{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                       .commandBuffer = commands_};
  const VkSubmitInfo2 submission{
      VK_STRUCTURE_TYPE_SUBMIT_INFO_2, nullptr, 0, 1, &drawn, 1, &work, 1, &finished_[current_]};
  check(vkQueueSubmit2(vulkan.graphics.handle, 1, &submission, VK_NULL_HANDLE));
  const VkPresentInfoKHR showing{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                 nullptr,
                                 1,
                                 &finished_[current_].semaphore,
                                 1,
                                 &swapchain_,
                                 &current_};
  check(vkQueuePresentKHR(vulkan.graphics.handle, &showing));
}
