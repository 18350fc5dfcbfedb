#include "gpu/swapchain.hpp"

#include <algorithm>

#include "base/fail.hpp"

namespace diorama::gpu {
namespace {

constexpr std::array window_formats{VK_FORMAT_B8G8R8A8_UNORM,
                                    VK_FORMAT_R8G8B8A8_UNORM,
                                    VK_FORMAT_A2R10G10B10_UNORM_PACK32,
                                    VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                    VK_FORMAT_B8G8R8A8_SRGB,
                                    VK_FORMAT_R8G8B8A8_SRGB};

VkSurfaceFormatKHR choose_format(const Context& context) {
  const auto offered =
      enumerate<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR,
                                    context.device.adapter().handle, context.instance.surface());
  for (const VkFormat format : window_formats) {
    for (const VkSurfaceFormatKHR& one : offered) {
      if (one.format == format && one.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) return one;
    }
  }
  fail(ErrorKind::unsupported, "the window offers no sRGB format of 8 or 10 bits");
}

VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR& can, glm::uvec2 size) {
  if (can.currentExtent.width != UINT32_MAX) return can.currentExtent;
  return {std::clamp(size.x, can.minImageExtent.width, can.maxImageExtent.width),
          std::clamp(size.y, can.minImageExtent.height, can.maxImageExtent.height)};
}

}  // namespace

Swapchain::Swapchain(Context& context)
    : context_(context),
      format_(choose_format(context)),
      is_acquired_(create(context.device.handle(), vkCreateFence, vkDestroyFence,
                          VkFenceCreateInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO})) {}

Swapchain::~Swapchain() { context_.device.wait_for_queues(); }

bool Swapchain::encodes_srgb() const {
  return format_.format == VK_FORMAT_B8G8R8A8_SRGB || format_.format == VK_FORMAT_R8G8B8A8_SRGB;
}

void Swapchain::rebuild(glm::uvec2 size) {
  VkDevice device = context_.device.handle();
  VkSurfaceCapabilitiesKHR can{};
  check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(context_.device.adapter().handle,
                                                  context_.instance.surface(), &can),
        "measure the window");
  const VkExtent2D extent = choose_extent(can, size);
  if (extent.width == 0 || extent.height == 0) return;
  check(context_.device.wait_for_queues(), "wait for the device");
  frames_.clear();

  const VkCompositeAlphaFlagsKHR alphas = can.supportedCompositeAlpha;
  const VkSwapchainCreateInfoKHR info{
      .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
      .surface = context_.instance.surface(),
      .minImageCount = std::max(can.minImageCount, can.maxImageCount == 1 ? 1U : 2U),
      .imageFormat = format_.format,
      .imageColorSpace = format_.colorSpace,
      .imageExtent = extent,
      .imageArrayLayers = 1,
      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
      .preTransform = (can.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) != 0
                          ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                          : can.currentTransform,
      // The lowest bit is "opaque", where that is offered.
      .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(alphas & -alphas),
      .presentMode = VK_PRESENT_MODE_FIFO_KHR,
      .clipped = VK_TRUE,
      .oldSwapchain = swapchain_.get()};
  swapchain_ = create(device, vkCreateSwapchainKHR, vkDestroySwapchainKHR, info);
  for (VkImage image : enumerate<VkImage>(vkGetSwapchainImagesKHR, device, swapchain_.get())) {
    add_frame(image, {.format = info.imageFormat,
                      .width = extent.width,
                      .height = extent.height,
                      .usage = info.imageUsage});
  }
  built_for_ = size;
}

void Swapchain::add_frame(VkImage handle, const ImageDesc& desc) {
  VkDevice device = context_.device.handle();
  Frame& frame = frames_.emplace_back();
  frame.view = create(device, vkCreateImageView, vkDestroyImageView,
                      VkImageViewCreateInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                            .image = handle,
                                            .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                            .format = desc.format,
                                            .subresourceRange = desc.whole()});
  frame.image =
      context_.resources.borrow({.handle = handle, .view = frame.view.get(), .desc = desc});
  frame.is_drawn = create(device, vkCreateSemaphore, vkDestroySemaphore,
                          VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

// The host waits for the image, so that no submission has to.
ImageId Swapchain::acquire(glm::uvec2 size) {
  if (size.x == 0 || size.y == 0) return {};
  if (built_for_ != size) rebuild(size);
  if (built_for_ != size) return {};
  VkDevice device = context_.device.handle();
  // A hidden window may be given no image at all.
  constexpr uint64_t patience = 250'000'000;
  const VkResult result = vkAcquireNextImageKHR(device, swapchain_.get(), patience, VK_NULL_HANDLE,
                                                is_acquired_.get(), &current_);
  if (result == VK_ERROR_OUT_OF_DATE_KHR) built_for_.reset();
  if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_TIMEOUT || result == VK_NOT_READY)
    return {};
  check(result, "get an image of the window");
  check(vkWaitForFences(device, 1, &is_acquired_.get(), VK_TRUE, UINT64_MAX),
        "wait for the window");
  check(vkResetFences(device, 1, &is_acquired_.get()), "wait for the window");
  return frames_[current_].image.id();
}

bool Swapchain::present() {
  const Unique<VkSemaphore>& is_drawn = frames_[current_].is_drawn;
  const VkSemaphoreSubmitInfo signal{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                     .semaphore = is_drawn.get(),
                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
  context_.timeline.synchronize({}, {&signal, 1});
  const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                              .waitSemaphoreCount = 1,
                              .pWaitSemaphores = &is_drawn.get(),
                              .swapchainCount = 1,
                              .pSwapchains = &swapchain_.get(),
                              .pImageIndices = &current_};
  const std::scoped_lock lock(context_.device.queue_mutex());
  const VkResult result = vkQueuePresentKHR(context_.device.queue(Queue::graphics), &info);
  if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) built_for_.reset();
  if (result == VK_ERROR_OUT_OF_DATE_KHR) return false;
  check(result, "show the window's picture");
  return true;
}

}  // namespace diorama::gpu
