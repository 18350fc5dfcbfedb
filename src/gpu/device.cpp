#include "gpu/device.hpp"

#include <vk_mem_alloc.h>

#include "gpu/features.hpp"
#include "gpu/host_memory.hpp"

namespace diorama::gpu {
namespace {

Unique<VkDevice> create_device(const Instance& instance, const Adapter& adapter) {
  const bool has_meshes = adapter.capabilities.max_mesh_groups > 0;
  std::vector<const char*> extensions;
  if (instance.surface() != VK_NULL_HANDLE) extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
  if (has_meshes) extensions.push_back(VK_EXT_MESH_SHADER_EXTENSION_NAME);
  if (adapter.preferences.host_memory)
    extensions.push_back(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
  const bool has_rays = adapter.capabilities.ray_queries;
  if (has_rays)
    extensions.insert(extensions.end(), ray_query_extensions.begin(), ray_query_extensions.end());
  Features supported(has_meshes, has_rays);
  vkGetPhysicalDeviceFeatures2(adapter.handle, &supported.chain);
  Features enabled(has_meshes, has_rays);
  enabled.enable(supported);

  const float priority = 1.0F;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = adapter.queue_family,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &enabled.chain,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
                                .ppEnabledExtensionNames = extensions.data()};
  VkDevice device = VK_NULL_HANDLE;
  check(vkCreateDevice(adapter.handle, &info, nullptr, &device), "open " + adapter.info.name);
  return {device, [](VkDevice doomed) { vkDestroyDevice(doomed, nullptr); }};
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
  find(all.draw_meshes_indirect, "vkCmdDrawMeshTasksIndirectEXT");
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
      allocator_(create_allocator(instance, adapter_, handle())),
      set_name_(instance.debug_function<decltype(set_name_)>("vkSetDebugUtilsObjectNameEXT")),
      begin_label_(instance.debug_function<decltype(begin_label_)>("vkCmdBeginDebugUtilsLabelEXT")),
      end_label_(instance.debug_function<decltype(end_label_)>("vkCmdEndDebugUtilsLabelEXT")),
      extensions_(find_extension_functions(handle())) {}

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
