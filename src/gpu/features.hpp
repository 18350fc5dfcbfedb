#pragma once

#include <array>
#include <string>
#include <vector>

#include "gpu/vulkan.hpp"

namespace diorama::gpu {

inline constexpr std::array ray_query_extensions{VK_KHR_RAY_QUERY_EXTENSION_NAME,
                                                 VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME,
                                                 VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME};

inline constexpr const char* portability_extension = "VK_KHR_portability_subset";

/// The extensions whose features a chain holds.
struct Extras {
  bool meshes = false;
  bool rays = false;
  bool rates = false;
};

/// The chain of Vulkan feature structures that Diorama reads and enables.
struct Features {
  explicit Features(const Extras& extras = {});
  ~Features() = default;
  Features(const Features&) = delete;
  Features& operator=(const Features&) = delete;

  /// The names of the features that Diorama needs and this set lacks.
  std::vector<std::string> lacks();

  /// Turns on what Diorama needs, and those extras that it can use and `supported` has.
  void enable(const Features& supported);

  VkPhysicalDeviceFeatures2 chain{};
  VkPhysicalDeviceVulkan12Features v12{};
  VkPhysicalDeviceVulkan13Features v13{};
  VkPhysicalDeviceMeshShaderFeaturesEXT mesh{};
  VkPhysicalDeviceAccelerationStructureFeaturesKHR structures{};
  VkPhysicalDeviceRayQueryFeaturesKHR rays{};
  VkPhysicalDeviceFragmentShadingRateFeaturesKHR rates{};
};

}  // namespace diorama::gpu
