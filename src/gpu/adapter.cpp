#include "gpu/adapter.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>

#include "base/fail.hpp"
#include "gpu/features.hpp"

namespace diorama::gpu {
namespace {

DeviceType device_type(VkPhysicalDeviceType type) {
  switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return DeviceType::discrete_gpu;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return DeviceType::integrated_gpu;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU: return DeviceType::virtual_gpu;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return DeviceType::cpu;
    default: return DeviceType::other;
  }
}

void find_queues(Adapter& adapter) {
  constexpr VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  const auto families =
      enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, adapter.handle);
  const auto find = [&](VkQueueFlags among, VkQueueFlags wanted,
                        uint32_t index) -> std::optional<QueuePlace> {
    for (uint32_t family = 0; family < families.size(); ++family) {
      const auto& [flags, count, timestamp_bits, step] = families[family];
      if ((flags & among) == wanted && index < count && step.width * step.height == 1)
        return QueuePlace{family, index, timestamp_bits};
    }
    return std::nullopt;
  };
  adapter.queues[Queue::graphics] = find(both, both, 0);
  adapter.queues[Queue::compute] = find(both, VK_QUEUE_COMPUTE_BIT, 0);
  adapter.queues[Queue::transfer] = find(both | VK_QUEUE_TRANSFER_BIT, VK_QUEUE_TRANSFER_BIT, 0);
  if (!adapter.queues[Queue::transfer])
    adapter.queues[Queue::transfer] = find(both, VK_QUEUE_COMPUTE_BIT, 1);
  if (!adapter.queues[Queue::graphics])
    adapter.info.lacks.emplace_back("a queue for both graphics and compute");
}

uint64_t largest_local_heap(VkPhysicalDevice device) {
  VkPhysicalDeviceMemoryProperties memory{};
  vkGetPhysicalDeviceMemoryProperties(device, &memory);
  uint64_t largest = 0;
  for (const VkMemoryHeap& heap : std::span(memory.memoryHeaps).first(memory.memoryHeapCount)) {
    if ((heap.flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT) != 0)
      largest = std::max<uint64_t>(largest, heap.size);
  }
  return largest;
}

bool has_extension(VkPhysicalDevice device, std::string_view name) {
  return std::ranges::any_of(
      enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, device, nullptr),
      [&](const VkExtensionProperties& extension) { return name == extension.extensionName; });
}

uint32_t max_mesh_groups(VkPhysicalDevice device) {
  VkPhysicalDeviceMeshShaderPropertiesEXT mesh{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_PROPERTIES_EXT};
  VkPhysicalDeviceProperties2 chain{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &mesh};
  vkGetPhysicalDeviceProperties2(device, &chain);
  return mesh.maxMeshWorkGroupTotalCount;
}

uint32_t rate_texel_side(VkPhysicalDevice device) {
  constexpr uint32_t wanted = 16;
  VkPhysicalDeviceFragmentShadingRatePropertiesKHR rates{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_PROPERTIES_KHR};
  VkPhysicalDeviceProperties2 chain{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &rates};
  vkGetPhysicalDeviceProperties2(device, &chain);
  const VkExtent2D low = rates.minFragmentShadingRateAttachmentTexelSize;
  const VkExtent2D high = rates.maxFragmentShadingRateAttachmentTexelSize;
  const uint32_t side = std::min({wanted, high.width, high.height});
  return side >= std::max(low.width, low.height) ? side : 0;
}

void read_ray_limits(Adapter& adapter) {
  VkPhysicalDeviceAccelerationStructurePropertiesKHR limits{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_PROPERTIES_KHR};
  VkPhysicalDeviceProperties2 chain{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &limits};
  vkGetPhysicalDeviceProperties2(adapter.handle, &chain);
  adapter.info.has_ray_queries = adapter.capabilities.ray_queries = true;
  adapter.capabilities.max_traced_objects = limits.maxInstanceCount;
  adapter.capabilities.max_traced_triangles = limits.maxPrimitiveCount;
}

void read_capabilities(Adapter& adapter) {
  const auto is_there = [&](const char* name) { return has_extension(adapter.handle, name); };
  Features features({.meshes = is_there(VK_EXT_MESH_SHADER_EXTENSION_NAME),
                     .rays = std::ranges::all_of(ray_query_extensions, is_there),
                     .rates = is_there(VK_KHR_FRAGMENT_SHADING_RATE_EXTENSION_NAME)});
  vkGetPhysicalDeviceFeatures2(adapter.handle, &features.chain);
  adapter.info.lacks = features.lacks();

  VkPhysicalDeviceVulkan13Properties v13{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES};
  VkPhysicalDeviceVulkan12Properties v12{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES,
                                         &v13};
  VkPhysicalDeviceVulkan11Properties v11{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES,
                                         &v12};
  VkPhysicalDeviceProperties2 chain{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &v11};
  vkGetPhysicalDeviceProperties2(adapter.handle, &chain);
  adapter.driver = v12.driverID;
  adapter.info.driver = fmt::format("{} {}", +v12.driverName, +v12.driverInfo);

  const VkPhysicalDeviceFeatures& has = features.chain.features;
  const VkPhysicalDeviceLimits& limits = adapter.properties.limits;
  adapter.capabilities = {
      .wireframe = has.fillModeNonSolid == VK_TRUE,
      .bc7 = has.textureCompressionBC == VK_TRUE,
      .max_anisotropy = has.samplerAnisotropy == VK_TRUE ? limits.maxSamplerAnisotropy : 1.0F,
      .max_point_size = has.largePoints == VK_TRUE ? limits.pointSizeRange[1] : 1.0F,
      .max_image_size = std::min(
          {limits.maxImageDimension2D, limits.maxFramebufferWidth, limits.maxFramebufferHeight}),
      .max_textures = std::min({v12.maxPerStageDescriptorUpdateAfterBindSampledImages,
                                v12.maxPerStageDescriptorUpdateAfterBindSamplers,
                                v12.maxDescriptorSetUpdateAfterBindSampledImages,
                                v12.maxDescriptorSetUpdateAfterBindSamplers}),
      .max_buffer_size = std::min(v13.maxBufferSize, v11.maxMemoryAllocationSize),
      .memory = largest_local_heap(adapter.handle),
      .max_indirect_draws = limits.maxDrawIndirectCount,
      .max_mesh_groups = features.mesh.meshShader == VK_TRUE ? max_mesh_groups(adapter.handle) : 0,
      .subpixel_bits = limits.subPixelPrecisionBits,
      .rate_texel_side = features.rates.attachmentFragmentShadingRate == VK_TRUE
                             ? rate_texel_side(adapter.handle)
                             : 0,
      .is_portability_subset = is_there(portability_extension)};
  // Shaders and culling know where the samples of a pixel lie.
  if (limits.standardSampleLocations == VK_FALSE)
    adapter.info.lacks.emplace_back("standardSampleLocations");
  if (features.structures.accelerationStructure == VK_TRUE && features.rays.rayQuery == VK_TRUE)
    read_ray_limits(adapter);
}

// A CPU sets up triangles on one core and pays dearly for each command, but runs compute shaders on
// all cores. Integrated GPUs often emulate mesh shaders.
GeometryPath choose_geometry_path(const Adapter& adapter) {
  if (adapter.info.type == DeviceType::cpu) return GeometryPath::filtered;
  const bool has_fast_meshes =
      adapter.info.type == DeviceType::discrete_gpu && adapter.capabilities.max_mesh_groups > 0;
  return has_fast_meshes ? GeometryPath::mesh : GeometryPath::indirect;
}

Preferences choose_preferences(const Adapter& adapter) {
  // On a CPU, anisotropic filtering doubles the cost of a texture read, and BC7 makes it 30 times
  // dearer.
  const bool is_cpu = adapter.info.type == DeviceType::cpu;
  constexpr int apple_silicon_driver = 26;  // Honeykrisp, which older headers do not name.
  return {.anisotropy = is_cpu ? 1.0F : std::min(8.0F, adapter.capabilities.max_anisotropy),
          .compressed_textures = !is_cpu,
          .host_memory = adapter.properties.vendorID == VK_VENDOR_ID_MESA && is_cpu &&
                         has_extension(adapter.handle, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME),
          .sorted_structures = is_cpu,
          .copies_host_data = adapter.info.type == DeviceType::discrete_gpu ||
                              adapter.info.type == DeviceType::virtual_gpu,
          .tight_draw_counts = is_cpu || static_cast<int>(adapter.driver) == apple_silicon_driver,
          .geometry_path = choose_geometry_path(adapter)};
}

Adapter describe(VkPhysicalDevice handle) {
  Adapter adapter{.handle = handle};
  vkGetPhysicalDeviceProperties(handle, &adapter.properties);
  const uint32_t version = adapter.properties.apiVersion;
  adapter.info = {
      .name = adapter.properties.deviceName,
      .type = device_type(adapter.properties.deviceType),
      .vulkan_version = fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version),
                                    VK_API_VERSION_MINOR(version), VK_API_VERSION_PATCH(version))};
  if (version < VK_API_VERSION_1_3) {
    adapter.info.lacks = {"Vulkan 1.3"};
    return adapter;
  }
  read_capabilities(adapter);
  find_queues(adapter);
  adapter.preferences = choose_preferences(adapter);
  return adapter;
}

Adapter as_allowed(Adapter adapter, const DeviceSettings& settings) {
  if (!settings.ray_queries)
    adapter.info.has_ray_queries = adapter.capabilities.ray_queries = false;
  return adapter;
}

bool can_present(const Adapter& adapter, VkSurfaceKHR surface) {
  if (!adapter.queues[Queue::graphics]) return false;
  VkBool32 is_supported = VK_FALSE;
  vkGetPhysicalDeviceSurfaceSupportKHR(adapter.handle, adapter.queues[Queue::graphics]->family,
                                       surface, &is_supported);
  return is_supported == VK_TRUE && has_extension(adapter.handle, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

std::vector<DeviceInfo> infos_of(const std::vector<Adapter>& adapters) {
  std::vector<DeviceInfo> infos(adapters.size());
  std::ranges::transform(adapters, infos.begin(), &Adapter::info);
  return infos;
}

std::string shortcomings(const DeviceInfo& device) {
  return fmt::format("{} lacks {}", device.name, absl::StrJoin(device.lacks, ", "));
}

size_t find_device(const std::vector<DeviceInfo>& devices, const std::string& selector) {
  if (size_t position = 0; absl::SimpleAtoi(selector, &position)) return position;
  const auto match = std::ranges::find_if(devices, [&](const DeviceInfo& device) {
    const std::string name = absl::AsciiStrToLower(device.name);
    return name.find(absl::AsciiStrToLower(selector)) != std::string::npos;
  });
  return static_cast<size_t>(match - devices.begin());
}

}  // namespace

std::vector<Adapter> list_adapters(const Instance& instance) {
  const auto handles = enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance.handle());
  std::vector<Adapter> adapters(handles.size());
  std::ranges::transform(handles, adapters.begin(), describe);
  for (Adapter& adapter : adapters) {
    if (instance.surface() != VK_NULL_HANDLE && !can_present(adapter, instance.surface()))
      adapter.info.lacks.emplace_back("a way to draw to this window");
  }
  return adapters;
}

size_t choose_device(const std::vector<DeviceInfo>& devices, std::string_view selector) {
  require_suitable_device(devices);
  if (selector.empty()) {
    const auto rank = [](const DeviceInfo& one) { return std::pair(!one.suitable(), one.type); };
    return static_cast<size_t>(std::ranges::min_element(devices, {}, rank) - devices.begin());
  }
  const size_t position = find_device(devices, std::string(selector));
  if (position >= devices.size()) {
    std::string known;
    for (size_t i = 0; i < devices.size(); ++i)
      known += fmt::format("{}{}: {}", i == 0 ? "" : "; ", i, devices[i].name);
    fail(ErrorKind::usage, "no Vulkan device matches '{}'. The devices are {}; {}: {}", selector,
         known, devices.size(), native_device_name);
  }
  require_suitable(devices[position]);
  return position;
}

Adapter choose_adapter(const Instance& instance, const DeviceSettings& settings) {
  const std::vector<Adapter> adapters = list_adapters(instance);
  // A window shows pictures through Vulkan, whatever draws them.
  const bool names_native = settings.device.starts_with(native_device_name) ||
                            settings.device == std::to_string(adapters.size());
  const bool takes_any = instance.surface() != VK_NULL_HANDLE && names_native;
  const size_t position = choose_device(infos_of(adapters), takes_any ? "" : settings.device);
  return as_allowed(adapters[position], settings);
}

Adapter describe_adapter(VkPhysicalDevice handle, const DeviceSettings& settings) {
  return as_allowed(describe(handle), settings);
}

void require_suitable(const DeviceInfo& device) {
  if (!device.suitable()) fail(ErrorKind::unsupported, "{}", shortcomings(device));
}

std::vector<DeviceInfo> list_vulkan_devices() { return infos_of(list_adapters(Instance(false))); }

}  // namespace diorama::gpu

namespace diorama {

void require_suitable_device(const std::vector<DeviceInfo>& devices) {
  if (std::ranges::any_of(devices, &DeviceInfo::suitable)) return;
  gpu::check_room_for_driver("start Vulkan");
  std::string reasons;
  for (const DeviceInfo& device : devices) reasons += gpu::shortcomings(device) + ". ";
  fail(ErrorKind::unsupported, "no suitable Vulkan device was found. {}{}", reasons,
       gpu::driver_advice);
}

}  // namespace diorama
