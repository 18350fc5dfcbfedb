#include "gpu/acceleration.hpp"

#include "base/bytes.hpp"

namespace diorama::gpu {
namespace {

/// The most that a device may ask for.
constexpr VkDeviceSize scratch_alignment = 256;

/// The result points into `source`.
VkAccelerationStructureBuildGeometryInfoKHR build_info(const StructureSource& source) {
  VkBuildAccelerationStructureFlagsKHR flags =
      VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR;
  if (source.can_refit) flags |= VK_BUILD_ACCELERATION_STRUCTURE_ALLOW_UPDATE_BIT_KHR;
  return {.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_GEOMETRY_INFO_KHR,
          .type = source.geometry.geometryType == VK_GEOMETRY_TYPE_INSTANCES_KHR
                      ? VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR
                      : VK_ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR,
          .flags = flags,
          .geometryCount = 1,
          .pGeometries = &source.geometry};
}

}  // namespace

StructureSource of_triangles(const TriangleSource& triangles, bool can_refit) {
  const VkAccelerationStructureGeometryTrianglesDataKHR data{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_TRIANGLES_DATA_KHR,
      .vertexFormat = VK_FORMAT_R32G32B32_SFLOAT,
      .vertexData = {triangles.vertices},
      .vertexStride = triangles.vertex_size,
      .maxVertex = triangles.vertex_count - 1,
      .indexType = VK_INDEX_TYPE_UINT32,
      .indexData = {triangles.indices}};
  // A ray that is dimmed by each surface must meet each only once.
  return {{.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
           .geometryType = VK_GEOMETRY_TYPE_TRIANGLES_KHR,
           .geometry = {.triangles = data},
           .flags = VK_GEOMETRY_NO_DUPLICATE_ANY_HIT_INVOCATION_BIT_KHR},
          triangles.triangle_count,
          can_refit};
}

StructureSource of_instances(VkDeviceAddress instances, uint32_t count) {
  const VkAccelerationStructureGeometryInstancesDataKHR data{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_INSTANCES_DATA_KHR,
      .data = {instances}};
  return {{.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
           .geometryType = VK_GEOMETRY_TYPE_INSTANCES_KHR,
           .geometry = {.instances = data}},
          count,
          true};
}

AccelerationStructure::AccelerationStructure(Context& context, const std::string& name,
                                             const StructureSource& source) {
  const Device& device = context.device;
  const VkAccelerationStructureBuildGeometryInfoKHR build = build_info(source);
  VkAccelerationStructureBuildSizesInfoKHR sizes{
      VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_SIZES_INFO_KHR};
  device.extensions().measure_structure(device.handle(),
                                        VK_ACCELERATION_STRUCTURE_BUILD_TYPE_DEVICE_KHR, &build,
                                        &source.count, &sizes);
  scratch_size_ = std::max(sizes.buildScratchSize, sizes.updateScratchSize) + scratch_alignment;
  buffer_ = context.resources.create_buffer(
      name, {.size = sizes.accelerationStructureSize, .holds_structure = true});

  const VkAccelerationStructureCreateInfoKHR info{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_KHR,
      .buffer = buffer_->handle,
      .size = sizes.accelerationStructureSize,
      .type = build.type};
  VkAccelerationStructureKHR handle = VK_NULL_HANDLE;
  check(device.extensions().create_structure(device.handle(), &info, nullptr, &handle),
        "create " + name);
  handle_ = {handle, [&device, &timeline = context.timeline](VkAccelerationStructureKHR doomed) {
               timeline.defer([&device, doomed] {
                 device.extensions().destroy_structure(device.handle(), doomed, nullptr);
               });
             }};
  const VkAccelerationStructureDeviceAddressInfoKHR query{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_DEVICE_ADDRESS_INFO_KHR,
      .accelerationStructure = handle};
  address_ = device.extensions().structure_address(device.handle(), &query);
}

void record_builds(const Device& device, VkCommandBuffer commands,
                   std::span<const StructureBuild> builds, VkDeviceAddress scratch) {
  std::vector<VkAccelerationStructureBuildGeometryInfoKHR> infos(builds.size());
  std::vector<VkAccelerationStructureBuildRangeInfoKHR> ranges(builds.size());
  std::vector<const VkAccelerationStructureBuildRangeInfoKHR*> range_lists(builds.size());
  for (size_t i = 0; i < builds.size(); ++i) {
    infos[i] = build_info(builds[i].source);
    infos[i].dstAccelerationStructure = builds[i].target;
    if (builds[i].refits) {
      infos[i].mode = VK_BUILD_ACCELERATION_STRUCTURE_MODE_UPDATE_KHR;
      infos[i].srcAccelerationStructure = builds[i].target;
    }
    infos[i].scratchData.deviceAddress = round_up(scratch, scratch_alignment);
    scratch += builds[i].scratch_size;
    ranges[i].primitiveCount = builds[i].source.count;
    range_lists[i] = &ranges[i];
  }
  device.extensions().build_structures(commands, static_cast<uint32_t>(infos.size()), infos.data(),
                                       range_lists.data());
}

}  // namespace diorama::gpu
