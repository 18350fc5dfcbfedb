#include "gpu/device.hpp"

#include <algorithm>

#include <vk_mem_alloc.h>

#include "base/fail.hpp"
#include "gpu/device_request.hpp"
#include "gpu/host_memory.hpp"

namespace diorama::gpu {
namespace {

Unique<VkDevice> create_device(const Instance& instance, const Adapter& adapter) {
  DeviceRequest request(adapter);
  if (instance.surface() != VK_NULL_HANDLE)
    request.extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
  const VkDeviceCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
      .pNext = &request.features.chain,
      .queueCreateInfoCount = static_cast<uint32_t>(request.queues.size()),
      .pQueueCreateInfos = request.queues.data(),
      .enabledExtensionCount = static_cast<uint32_t>(request.extensions.size()),
      .ppEnabledExtensionNames = request.extensions.data()};
  VkDevice device = VK_NULL_HANDLE;
  check(vkCreateDevice(adapter.handle, &info, nullptr, &device), "open " + adapter.info.name);
  return {device, [](VkDevice doomed) { vkDestroyDevice(doomed, nullptr); }};
}

/// With the host's queues in place of those that we would choose.
Adapter describe_borrowed(const VulkanDevice& host, const DeviceSettings& settings) {
  if (host.physical_device == VK_NULL_HANDLE || host.device == VK_NULL_HANDLE ||
      host.graphics.handle == VK_NULL_HANDLE)
    fail(ErrorKind::usage,
         "a Vulkan device needs its physical device, itself and a graphics queue");
  Adapter adapter = describe_adapter(host.physical_device, settings);
  require_suitable(adapter.info);
  const auto families =
      enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, adapter.handle);
  const auto place_of = [&](const VulkanQueue& queue, VkQueueFlags needed,
                            const char* name) -> std::optional<QueuePlace> {
    if (queue.handle == VK_NULL_HANDLE) return std::nullopt;
    if (queue.family >= families.size() || (families[queue.family].queueFlags & needed) != needed)
      fail(ErrorKind::usage, "the family {} cannot serve the {} queue", queue.family, name);
    return QueuePlace{queue.family, 0, families[queue.family].timestampValidBits};
  };
  adapter.queues = {
      {place_of(host.graphics, VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT, "graphics"),
       place_of(host.compute, VK_QUEUE_COMPUTE_BIT, "compute"),
       place_of(host.transfer, 0, "transfer")}};
  if (host.compute.family == host.graphics.family) adapter.queues[Queue::compute].reset();
  return adapter;
}

Unique<VmaAllocator> create_allocator(const Instance& instance, const Adapter& adapter,
                                      VkDevice device) {
  const bool from_host = adapter.preferences.host_memory;
  const VmaVulkanFunctions functions{.vkGetInstanceProcAddr = vkGetInstanceProcAddr,
                                     .vkGetDeviceProcAddr = vkGetDeviceProcAddr,
                                     .vkAllocateMemory = from_host ? allocate_host_memory : nullptr,
                                     .vkFreeMemory = from_host ? free_host_memory : nullptr};
  const VmaAllocatorCreateInfo info{.flags = VMA_ALLOCATOR_CREATE_BUFFER_DEVICE_ADDRESS_BIT,
                                    .physicalDevice = adapter.handle,
                                    .device = device,
                                    .pVulkanFunctions = &functions,
                                    .instance = instance.handle(),
                                    .vulkanApiVersion = VK_API_VERSION_1_3};
  VmaAllocator allocator = VK_NULL_HANDLE;
  check(vmaCreateAllocator(&info, &allocator), "create the memory allocator");
  return {allocator, vmaDestroyAllocator};
}

ExtensionFunctions find_extension_functions(VkDevice device) {
  const auto find = [=]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(vkGetDeviceProcAddr(device, name));
  };
  ExtensionFunctions all;
  find(all.draw_meshes_indirect, "vkCmdDrawMeshTasksIndirectCountEXT");
  find(all.measure_structure, "vkGetAccelerationStructureBuildSizesKHR");
  find(all.create_structure, "vkCreateAccelerationStructureKHR");
  find(all.destroy_structure, "vkDestroyAccelerationStructureKHR");
  find(all.structure_address, "vkGetAccelerationStructureDeviceAddressKHR");
  find(all.build_structures, "vkCmdBuildAccelerationStructuresKHR");
  return all;
}

}  // namespace

Device::Device(const Instance& instance, Adapter adapter)
    : adapter_(std::move(adapter)),
      device_(create_device(instance, adapter_)),
      queue_mutex_(std::make_shared<std::mutex>()) {
  for (const Queue queue : all_queues) {
    if (const auto& place = adapter_.queues[queue])
      vkGetDeviceQueue(handle(), place->family, place->index, &queues_[queue]);
  }
  connect(instance);
}

Device::Device(const Instance& instance, const VulkanDevice& host, const DeviceSettings& settings)
    : adapter_(describe_borrowed(host, settings)),
      device_(host.device, [](VkDevice /*borrowed*/) {}),
      queues_{{host.graphics.handle, host.compute.handle, host.transfer.handle}},
      queue_mutex_(host.queue_mutex ? host.queue_mutex : std::make_shared<std::mutex>()) {
  connect(instance);
}

void Device::connect(const Instance& instance) {
  allocator_ = create_allocator(instance, adapter_, handle());
  set_name_ = instance.debug_function<decltype(set_name_)>("vkSetDebugUtilsObjectNameEXT");
  begin_label_ = instance.debug_function<decltype(begin_label_)>("vkCmdBeginDebugUtilsLabelEXT");
  end_label_ = instance.debug_function<decltype(end_label_)>("vkCmdEndDebugUtilsLabelEXT");
  extensions_ = find_extension_functions(handle());
  for (const Queue queue : all_queues) {
    if (has(queue) && std::ranges::count(families_, family(queue)) == 0)
      families_.push_back(family(queue));
  }
}

VulkanDevice Device::lend(const Instance& instance) const {
  const auto lent = [&](Queue one) {
    return has(one) ? VulkanQueue{queue(one), family(one)} : VulkanQueue();
  };
  return {instance.handle(),    adapter_.handle,       handle(),    lent(Queue::graphics),
          lent(Queue::compute), lent(Queue::transfer), queue_mutex_};
}

VkResult Device::wait_for_queues() const noexcept {
  const std::scoped_lock lock(*queue_mutex_);
  VkResult result = VK_SUCCESS;
  for (const Queue one : all_queues) {
    if (has(one)) result = std::min(result, vkQueueWaitIdle(queue(one)));
  }
  return result;
}

void Device::set_name(VkObjectType type, uint64_t handle, const char* name) const {
  const VkDebugUtilsObjectNameInfoEXT info{
      .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
      .objectType = type,
      .objectHandle = handle,
      .pObjectName = name};
  if (set_name_ != nullptr) set_name_(device_.get(), &info);
}

void Device::begin_label(VkCommandBuffer commands, const std::string& name) const {
  const VkDebugUtilsLabelEXT label{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                   .pLabelName = name.c_str()};
  if (begin_label_ != nullptr) begin_label_(commands, &label);
}

void Device::end_label(VkCommandBuffer commands) const {
  if (end_label_ != nullptr) end_label_(commands);
}

}  // namespace diorama::gpu
