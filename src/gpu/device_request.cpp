#include "gpu/device_request.hpp"

#include <algorithm>

namespace diorama::gpu {
namespace {

Extras extras_of(const Capabilities& can) {
  return {
      .meshes = can.max_mesh_groups > 0, .rays = can.ray_queries, .rates = can.rate_texel_side > 0};
}

}  // namespace

DeviceRequest::DeviceRequest(const Adapter& adapter) : features(extras_of(adapter.capabilities)) {
  const Extras extras = extras_of(adapter.capabilities);
  if (extras.meshes) extensions.push_back(VK_EXT_MESH_SHADER_EXTENSION_NAME);
  if (extras.rays)
    extensions.insert(extensions.end(), ray_query_extensions.begin(), ray_query_extensions.end());
  if (extras.rates) extensions.push_back(VK_KHR_FRAGMENT_SHADING_RATE_EXTENSION_NAME);
  if (adapter.preferences.host_memory)
    extensions.push_back(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
  if (adapter.capabilities.is_portability_subset) extensions.push_back(portability_extension);
  Features supported(extras);
  vkGetPhysicalDeviceFeatures2(adapter.handle, &supported.chain);
  features.enable(supported);

  static constexpr std::array priorities{1.0F, 1.0F};
  for (const std::optional<QueuePlace>& place : adapter.queues.values) {
    if (!place) continue;
    if (place->index == 0)
      queues.push_back({.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                        .queueFamilyIndex = place->family,
                        .pQueuePriorities = priorities.data()});
    ++std::ranges::find(queues, place->family, &VkDeviceQueueCreateInfo::queueFamilyIndex)
          ->queueCount;
  }
}

}  // namespace diorama::gpu
