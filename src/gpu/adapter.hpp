#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "diorama/device.hpp"
#include "diorama/options.hpp"
#include "gpu/instance.hpp"
#include "gpu/queue.hpp"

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
  uint32_t rate_texel_side = 0;  ///< In pixels, of a shading-rate attachment; 0 without those.
  bool is_portability_subset = false;  ///< It is built on another API, as MoltenVK is.
};

/// Choices that suit a device best, where any would be right.
struct Preferences {
  float anisotropy = 1.0F;
  bool compressed_textures = true;
  bool host_memory = false;  ///< See host_memory.hpp.
  /// Its acceleration structures only halve the list that they are given, so that must be sorted.
  bool sorted_structures = false;
  /// Its shaders read the host's memory slowly, so a frame's data is copied to its own first.
  bool copies_host_data = false;
  /// The host pays for each draw that an indirect call might make, so those bounds must be tight.
  bool tight_draw_counts = false;
  GeometryPath geometry_path = GeometryPath::indirect;
};

struct QueuePlace {
  uint32_t family = 0;
  uint32_t index = 0;
  uint32_t timestamp_bits = 0;  ///< 0 without timestamps.
};

/// A physical device, described.
struct Adapter {
  VkPhysicalDevice handle = VK_NULL_HANDLE;
  DeviceInfo info;
  VkPhysicalDeviceProperties properties{};
  VkDriverId driver{};
  ByQueue<std::optional<QueuePlace>> queues;  ///< That for compute is never of the graphics family.
  Capabilities capabilities;
  Preferences preferences;
};

std::vector<Adapter> list_adapters(const Instance& instance);

/// Throws `Error` if the machine has no Vulkan driver.
std::vector<DeviceInfo> list_vulkan_devices();

/// The position of the device that `DeviceSettings::device` asks for. Throws `Error` if there is
/// none or it is unsuitable.
size_t choose_device(const std::vector<DeviceInfo>& devices, std::string_view selector);

/// With only what `settings` allow.
Adapter describe_adapter(VkPhysicalDevice handle, const DeviceSettings& settings);

/// Throws `Error` with what the device lacks, if anything.
void require_suitable(const DeviceInfo& device);

Adapter choose_adapter(const Instance& instance, const DeviceSettings& settings);

}  // namespace diorama::gpu
