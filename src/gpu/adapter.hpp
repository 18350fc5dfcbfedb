#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "diorama/device.hpp"
#include "diorama/options.hpp"
#include "gpu/instance.hpp"

// Everything that differs between devices is decided here. Other code asks for a capability or a
// preference by name, never for a vendor or a device type.

namespace diorama::gpu {

/// What a device can do beyond what Diorama requires.
struct Capabilities {
  bool wireframe = false;
  bool bc7 = false;
  float max_anisotropy = 1.0F;
  float max_point_size = 1.0F;
  uint32_t max_image_size = 0;
  uint32_t max_textures = 0;
  uint64_t max_buffer_size = 0;
  uint64_t memory = 0;              ///< Of its largest heap of its own, in bytes.
  uint32_t max_indirect_draws = 0;  ///< In one call.
  uint32_t max_mesh_groups = 0;     ///< In one call; 0 without mesh shaders.
  bool ray_queries = false;
  uint64_t max_traced_objects = 0;
  uint64_t max_traced_triangles = 0;  ///< In one mesh.
  uint32_t subpixel_bits = 0;
  uint32_t timestamp_bits = 0;  ///< 0 without timestamps.
};

/// Choices that suit a device best, where any would be right.
struct Preferences {
  float anisotropy = 1.0F;
  bool compressed_textures = true;
  bool host_memory = false;  ///< See host_memory.hpp.
  /// Its acceleration structures only halve the list that they are given, so that must be sorted.
  bool sorted_structures = false;
  GeometryPath geometry_path = GeometryPath::indirect;
};

/// A physical device, described.
struct Adapter {
  VkPhysicalDevice handle = VK_NULL_HANDLE;
  DeviceInfo info;
  VkPhysicalDeviceProperties properties{};
  uint32_t queue_family = 0;
  Capabilities capabilities;
  Preferences preferences;
};

std::vector<Adapter> list_adapters(const Instance& instance);

/// Throws `Error` if the machine has no Vulkan driver.
std::vector<DeviceInfo> list_vulkan_devices();

/// The position of the device that `DeviceSettings::device` asks for. Throws `Error` if there is
/// none or it is unsuitable.
size_t choose_device(const std::vector<DeviceInfo>& devices, std::string_view selector);

Adapter choose_adapter(const Instance& instance, const DeviceSettings& settings);

}  // namespace diorama::gpu
