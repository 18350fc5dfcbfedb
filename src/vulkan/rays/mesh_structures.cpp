#include "vulkan/rays/mesh_structures.hpp"

#include "base/fail.hpp"

namespace diorama::render::vulkan {

void MeshStructures::drop_unused() {
  absl::erase_if(entries_, [](const auto& item) { return item.second.geometry.expired(); });
}

VkDeviceAddress MeshStructures::request(const std::shared_ptr<const Geometry>& geometry,
                                        const StoredTriangles& triangles, VkDeviceAddress vertices,
                                        VkDeviceAddress indices) {
  auto found = entries_.find(geometry.get());
  if (found != entries_.end() && found->second.pose == geometry->pose)
    return found->second.lasting.structure.address();

  const uint64_t limit = context_.device.capabilities().max_traced_triangles;
  if (triangles.count() > limit)
    fail(ErrorKind::unsupported, "a mesh has {} triangles, and the device can trace {}",
         triangles.count(), limit);
  const bool is_posed = geometry->at_rest != nullptr;
  const uint32_t words = (is_posed ? geometry->at_rest : geometry)->needs.layout.size;
  const gpu::StructureSource source =
      gpu::of_triangles({.vertices = vertices + vertices_of(*geometry).offset * sizeof(uint32_t),
                         .vertex_size = words * uint32_t{sizeof(uint32_t)},
                         .vertex_count = static_cast<uint32_t>(vertices_of(*geometry).size / words),
                         .indices = indices + triangles.indices.offset * sizeof(uint32_t),
                         .triangle_count = triangles.count()},
                        is_posed);
  if (found == entries_.end()) {
    Entry entry{geometry, {{context_, "a mesh's acceleration structure", source}}};
    found = entries_.emplace(geometry.get(), std::move(entry)).first;
  }
  found->second.pose = geometry->pose;
  builds_.push_back(found->second.lasting.plan_update(source));
  return found->second.lasting.structure.address();
}

}  // namespace diorama::render::vulkan
