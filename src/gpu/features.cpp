#include "gpu/features.hpp"

namespace diorama::gpu {
namespace {

struct Requirement {
  const char* name;
  VkBool32* flag;
};

std::vector<Requirement> requirements(Features& features) {
  VkPhysicalDeviceFeatures& v10 = features.chain.features;
  VkPhysicalDeviceVulkan12Features& v12 = features.v12;
  VkPhysicalDeviceVulkan13Features& v13 = features.v13;
#define DIORAMA_REQUIRE(group, feature) {#feature, &(group).feature}
  return {
      DIORAMA_REQUIRE(v10, fragmentStoresAndAtomics),
      DIORAMA_REQUIRE(v10, fullDrawIndexUint32),
      DIORAMA_REQUIRE(v10, multiDrawIndirect),
      DIORAMA_REQUIRE(v10, shaderSampledImageArrayDynamicIndexing),
      DIORAMA_REQUIRE(v12, bufferDeviceAddress),
      DIORAMA_REQUIRE(v12, descriptorBindingPartiallyBound),
      DIORAMA_REQUIRE(v12, descriptorBindingSampledImageUpdateAfterBind),
      DIORAMA_REQUIRE(v12, descriptorBindingUpdateUnusedWhilePending),
      DIORAMA_REQUIRE(v12, drawIndirectCount),
      DIORAMA_REQUIRE(v12, runtimeDescriptorArray),
      DIORAMA_REQUIRE(v12, scalarBlockLayout),
      DIORAMA_REQUIRE(v12, shaderSampledImageArrayNonUniformIndexing),
      DIORAMA_REQUIRE(v12, timelineSemaphore),
      DIORAMA_REQUIRE(v13, dynamicRendering),
      DIORAMA_REQUIRE(v13, maintenance4),
      DIORAMA_REQUIRE(v13, shaderDemoteToHelperInvocation),
      DIORAMA_REQUIRE(v13, shaderTerminateInvocation),
      DIORAMA_REQUIRE(v13, synchronization2),
  };
#undef DIORAMA_REQUIRE
}

}  // namespace

Features::Features(const Extras& extras)
    : chain{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &v12},
      v12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = &v13},
      v13{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES},
      mesh{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_FEATURES_EXT},
      structures{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_FEATURES_KHR,
                 .pNext = &rays},
      rays{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_QUERY_FEATURES_KHR},
      rates{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_FEATURES_KHR} {
  if (extras.rays) v13.pNext = &structures;
  if (extras.meshes) mesh.pNext = std::exchange(v13.pNext, &mesh);
  if (extras.rates) rates.pNext = std::exchange(v13.pNext, &rates);
}

std::vector<std::string> Features::lacks() {
  std::vector<std::string> names;
  for (const Requirement& requirement : requirements(*this)) {
    if (*requirement.flag == VK_FALSE) names.emplace_back(requirement.name);
  }
  return names;
}

void Features::enable(const Features& supported) {
  for (const Requirement& requirement : requirements(*this)) *requirement.flag = VK_TRUE;
  for (const auto extra :
       {&VkPhysicalDeviceFeatures::fillModeNonSolid, &VkPhysicalDeviceFeatures::largePoints,
        &VkPhysicalDeviceFeatures::samplerAnisotropy,
        &VkPhysicalDeviceFeatures::textureCompressionBC}) {
    chain.features.*extra = supported.chain.features.*extra;
  }
  mesh.meshShader = supported.mesh.meshShader;
  structures.accelerationStructure = supported.structures.accelerationStructure;
  rays.rayQuery = supported.rays.rayQuery;
  rates.attachmentFragmentShadingRate = supported.rates.attachmentFragmentShadingRate;
}

}  // namespace diorama::gpu
