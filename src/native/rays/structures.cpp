#include "native/rays/structures.hpp"

#include <ranges>

#include "base/parallel.hpp"
#include "native/scene/pass_timer.hpp"
#include "plan/scene/traced_objects.hpp"

namespace diorama::render::native {

void Structures::update(const Plan& plan, const HostGeometries& geometries,
                        std::span<const uint32_t> objects, std::vector<PassTime>& passes) {
  const SceneMirror& scene = plan.scene;
  top_.reset();
  if (std::exchange(layout_, plan.revisions.layout) != plan.revisions.layout) {
    merged_.reset();
    restless_.clear();
  }
  if (!merged_ || has_strayed(origin_, plan.view.position, plan.bounds) || !keeps_merged(scene)) {
    merged_.reset();
    members_.clear();
    origin_ = plan.view.position;
  }
  std::vector<uint32_t> others;
  {
    PassTimer timer(passes, "mesh structures");
    list_meshes(scene, geometries, objects);
    const bool merges = !merged_;
    if (merges) merge(scene, geometries, objects);
    std::ranges::set_difference(objects, members_ | std::views::transform(&Merged::object),
                                std::back_inserter(others));
    std::erase_if(others, [&](uint32_t object) {
      return mesh_of(scene.part_of(object)).triangles().empty();
    });
    timer.counts = build_own(scene, geometries, others) || merges;
  }
  if (others.empty()) return;
  const PassTimer timer(passes, "top structure");
  build_top(scene, others);
}

glm::mat4x3 Structures::placement_of(const ObjectData& object) const {
  glm::mat4x3 placement(object.linear);
  placement[3] = glm::dvec3(object.translation_high) - origin_ + glm::dvec3(object.translation_low);
  return placement;
}

void Structures::list_meshes(const SceneMirror& scene, const HostGeometries& geometries,
                             std::span<const uint32_t> objects) {
  absl::erase_if(meshes_, [](const auto& item) { return item.second.geometry.expired(); });
  for (auto& [geometry, listed] : meshes_) listed.users = 0;
  for (const uint32_t object : objects) {
    const std::shared_ptr<const Geometry>& geometry = scene.part_of(object).geometry;
    auto found = meshes_.find(&at_rest(*geometry));
    if (found == meshes_.end()) {
      Listed listed{geometry->at_rest ? geometry->at_rest : geometry,
                    TracedMesh(geometries.of(scene.objects().objects()[object]))};
      found = meshes_.emplace(&at_rest(*geometry), std::move(listed)).first;
    }
    ++found->second.users;
  }
  absl::erase_if(meshes_, [](const auto& item) { return item.second.users == 0; });
}

/// Notes the members that have changed.
bool Structures::keeps_merged(const SceneMirror& scene) {
  bool keeps = true;
  for (const auto& [object, geometry, placement] : members_) {
    if (scene.objects().contains(object) && scene.part_of(object).geometry == geometry.lock() &&
        placement_of(scene.objects().objects()[object]) == placement) {
      continue;
    }
    restless_.insert(object);
    keeps = false;
  }
  return keeps;
}

void Structures::merge(const SceneMirror& scene, const HostGeometries& geometries,
                       std::span<const uint32_t> objects) {
  // A copied triangle takes about 100 bytes.
  constexpr size_t most_copies_of_one = 1 << 18;
  size_t copies_left = 1 << 20;
  Bvh merged;
  std::vector<std::span<glm::vec3>> vertices;
  for (const uint32_t object : objects) {
    const std::shared_ptr<const Geometry>& geometry = scene.part_of(object).geometry;
    if (geometry->at_rest || restless_.contains(object)) continue;
    const Listed& listed = meshes_.at(geometry.get());
    const size_t count = listed.mesh.triangles().size();
    if (count == 0) continue;
    if (listed.users > 1) {
      if (count * listed.users > most_copies_of_one || count > copies_left) continue;
      copies_left -= count;
    }
    members_.push_back({object, geometry, placement_of(scene.objects().objects()[object])});
    vertices.push_back(
        merged.add_mesh(object + 1, listed.mesh.vertex_count, listed.mesh.triangles()));
  }
  parallel_for(members_.size(), [&](size_t i) {
    TracedMesh::place(geometries.of(scene.objects().objects()[members_[i].object]),
                      members_[i].placement, vertices[i]);
  });
  merged.build();
  merged_ = std::move(merged);
}

/// Returns whether it built any.
bool Structures::build_own(const SceneMirror& scene, const HostGeometries& geometries,
                           std::span<const uint32_t> objects) {
  absl::node_hash_map<const Geometry*, Own> earlier = std::exchange(own_, {});
  std::vector<uint32_t> unbuilt;
  for (const uint32_t object : objects) {
    const std::shared_ptr<const Geometry>& geometry = scene.part_of(object).geometry;
    const auto [entry, is_new] = own_.try_emplace(geometry.get(), Own{geometry, geometry->pose});
    if (!is_new) continue;
    const auto kept = earlier.find(geometry.get());
    if (kept != earlier.end() && !kept->second.geometry.expired() &&
        kept->second.pose == geometry->pose)
      entry->second.bvh = kept->second.bvh;
    if (!entry->second.bvh) unbuilt.push_back(object);
  }
  earlier.clear();
  parallel_for(unbuilt.size(), [&](size_t i) {
    const Part& part = scene.part_of(unbuilt[i]);
    const TracedMesh& mesh = mesh_of(part);
    Bvh bvh(part.geometry->at_rest ? Bvh::Effort::low : Bvh::Effort::usual);
    TracedMesh::place(geometries.of(scene.objects().objects()[unbuilt[i]]), glm::mat4x3(1),
                      bvh.add_mesh(0, mesh.vertex_count, mesh.triangles()));
    bvh.build();
    own_.at(part.geometry.get()).bvh = std::move(bvh);
  });
  return !unbuilt.empty();
}

void Structures::build_top(const SceneMirror& scene, std::span<const uint32_t> objects) {
  Bvh top;
  if (!members_.empty()) top.add_instance(Bvh::transparent_id, *merged_, glm::mat4x3(1));
  for (const uint32_t object : objects) {
    const ObjectData& data = scene.objects().objects()[object];
    const std::optional<glm::dmat3> linear = invertible(data.linear);
    if (!linear) continue;
    glm::mat4x3 placement{glm::mat3(*linear)};
    placement[3] = placement_of(data)[3];
    top.add_instance(object + 1, *own_.at(scene.part_of(object).geometry.get()).bvh, placement);
  }
  top.build();
  top_ = std::move(top);
}

}  // namespace diorama::render::native
