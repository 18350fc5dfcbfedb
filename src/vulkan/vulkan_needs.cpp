#include "base/fail.hpp"
#include "diorama/vulkan.hpp"
#include "gpu/device_request.hpp"

namespace diorama {

struct VulkanNeeds::Request {
  explicit Request(gpu::Adapter described) : adapter(std::move(described)), device(adapter) {}

  gpu::Adapter adapter;
  gpu::DeviceRequest device;
};

VulkanNeeds::VulkanNeeds(VkPhysicalDevice physical_device, const DeviceSettings& settings) {
  if (physical_device == VK_NULL_HANDLE) fail(ErrorKind::usage, "the physical device is null");
  gpu::open_loader();
  request_ = std::make_unique<Request>(gpu::describe_adapter(physical_device, settings));
}

VulkanNeeds::~VulkanNeeds() = default;
VulkanNeeds::VulkanNeeds(VulkanNeeds&& other) noexcept = default;
VulkanNeeds& VulkanNeeds::operator=(VulkanNeeds&& other) noexcept = default;

const DeviceInfo& VulkanNeeds::device() const { return request_->adapter.info; }
std::span<const char* const> VulkanNeeds::extensions() const { return request_->device.extensions; }
VkPhysicalDeviceFeatures2& VulkanNeeds::features() { return request_->device.features.chain; }
uint32_t VulkanNeeds::graphics_family() const {
  return request_->adapter.queues[gpu::Queue::graphics].value_or(gpu::QueuePlace()).family;
}

}  // namespace diorama
