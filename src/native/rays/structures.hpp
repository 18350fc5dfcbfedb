#pragma once

#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_map.h>

#include "native/rays/traced_mesh.hpp"
#include "plan/back_end.hpp"

namespace diorama::render::native {

/// A scene's acceleration structures. Rays pass instances slowly, so objects are merged into one
/// hierarchy in the world's space, apart from those that share a large mesh, are posed, or have
/// ever moved.
class Structures {
 public:
  /// Follows the scene, and adds the time that it takes to `passes`.
  void update(const Plan& plan, const HostGeometries& geometries, std::span<const uint32_t> objects,
              std::vector<PassTime>& passes);

  /// A hit's id is one more than its object's index.
  const Bvh& bvh() const { return top_ ? *top_ : *merged_; }
  TracedMesh& mesh_of(const Part& part) { return meshes_.at(&at_rest(*part.geometry)).mesh; }

  /// Of the space in which rays are traced.
  const glm::dvec3& origin() const { return origin_; }

 private:
  // A geometry must not outlive its mirror, and a new one may take its address.
  struct Listed {
    std::weak_ptr<const Geometry> geometry;
    TracedMesh mesh;
    size_t users = 0;
  };
  struct Own {
    std::weak_ptr<const Geometry> geometry;
    uint64_t pose = 0;
    std::optional<Bvh> bvh;
  };
  struct Merged {
    uint32_t object = 0;
    std::weak_ptr<const Geometry> geometry;
    glm::mat4x3 placement;
  };

  static const Geometry& at_rest(const Geometry& geometry) {
    return geometry.at_rest ? *geometry.at_rest : geometry;
  }
  glm::mat4x3 placement_of(const ObjectData& object) const;
  void list_meshes(const SceneMirror& scene, const HostGeometries& geometries,
                   std::span<const uint32_t> objects);
  bool keeps_merged(const SceneMirror& scene);
  void merge(const SceneMirror& scene, const HostGeometries& geometries,
             std::span<const uint32_t> objects);
  bool build_own(const SceneMirror& scene, const HostGeometries& geometries,
                 std::span<const uint32_t> objects);
  void build_top(const SceneMirror& scene, std::span<const uint32_t> objects);

  glm::dvec3 origin_{0.0};
  Revision layout_ = 0;
  absl::node_hash_map<const Geometry*, Listed> meshes_;
  absl::node_hash_map<const Geometry*, Own> own_;
  std::vector<Merged> members_;
  absl::flat_hash_set<uint32_t> restless_;
  std::optional<Bvh> merged_;
  std::optional<Bvh> top_;
};

}  // namespace diorama::render::native
