#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace diorama {

/// In order of preference.
enum class DeviceType : uint8_t { discrete_gpu, integrated_gpu, virtual_gpu, cpu, other };

/// The name of the device that is Diorama's own renderer for the CPU. It needs no Vulkan.
inline constexpr std::string_view native_device_name = "native";

struct DeviceInfo {
  std::string name;
  DeviceType type = DeviceType::other;
  std::string driver;
  std::string vulkan_version;      ///< Empty for the native device.
  std::vector<std::string> lacks;  ///< What Diorama needs and the device does not have.
  bool has_ray_queries = false;    ///< Which `rays.enabled` and `trace.enabled` need.

  bool suitable() const { return lacks.empty(); }
};

/// Every Vulkan device, suitable or not, and then the native one.
std::vector<DeviceInfo> list_devices();

/// Throws `Error` unless one of `devices` is suitable, saying what each lacks and what to install.
void require_suitable_device(const std::vector<DeviceInfo>& devices);

/// $DIORAMA_CACHE_DIR, or else "diorama" in $XDG_CACHE_HOME or ~/.cache. Empty if none is set.
std::filesystem::path default_cache_folder();

struct DeviceSettings {
  /// A position in `list_devices` or part of a name. "native:sse4" also names an instruction set.
  /// Empty picks the best suitable GPU, or else the native device, which then leaves what only
  /// Vulkan can do to a Vulkan driver for the CPU.
  std::string device;
  /// Runs under the Khronos validation layer with its synchronisation checks, and makes any
  /// message of the layer an `Error`.
  bool validate = false;
  /// Holds compiled pipelines and prefiltered environments. Empty keeps nothing on disk.
  std::filesystem::path cache_folder = default_cache_folder();
  /// If this is false, the device is opened as if it had none.
  bool ray_queries = true;
};

}  // namespace diorama
#pragma GCC visibility pop
