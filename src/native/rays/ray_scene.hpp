#pragma once

#include "native/rays/structures.hpp"

namespace diorama::render::native {

/// A material with the features of some of the objects that use it.
struct RayMaterial {
  uint32_t features = 0;
  uint32_t maps = 0;
  uint32_t material = 0;

  friend auto operator<=>(const RayMaterial&, const RayMaterial&) = default;
};

/// An object as rays see it.
struct RayObject {
  const ObjectData* data = nullptr;
  const GeometryView* geometry = nullptr;
  const TracedMesh* mesh = nullptr;
  uint32_t material = 0;  ///< In `RayScene::materials`.
  uint32_t features = 0;
  float chance = 0.0F;  ///< That a sample of the emitters takes it.
  bool is_mirrored = false;
};

struct RayHit {
  const RayObject* object = nullptr;
  uint32_t triangle = 0;
  glm::vec2 weights{0.0F};  ///< Of the second and the third corner.
  float distance = 0.0F;
  bool is_front = true;
};

/// The side of one-sided faces that a ray goes through.
enum class Culled : uint8_t { none, backs, fronts };

/// A scene that the host's rays can be traced through. Rays are measured from the camera.
class RayScene {
 public:
  /// Whether a masked, blended or transmissive surface stops a ray.
  using Stops = absl::FunctionRef<bool(const RayHit&)>;

  void follow(const Plan& plan, const HostGeometries& geometries, std::vector<PassTime>& passes);

  /// Glass always stops it.
  std::optional<RayHit> find_hit(HostRay ray, Culled culled, Stops stops) const;
  /// By something that casts shadows.
  bool is_blocked(HostRay ray, Culled culled, Stops stops) const;

  bool has_emitters() const { return !emitters_.empty(); }
  /// Picks an emissive triangle by its power, and leaves `random` as the place within its share.
  RayHit pick_emitter(float& random) const;
  static float chance_of(const RayHit& hit);

  std::span<const RayMaterial> materials() const { return materials_; }
  /// In the space in which rays are traced.
  const glm::vec3& camera() const { return camera_; }

 private:
  void list_objects(const SceneMirror& scene, const HostGeometries& geometries,
                    std::span<const uint32_t> objects);
  void list_emitters(const SceneMirror& scene, std::vector<uint32_t> objects);
  RayHit describe(const BvhHit& hit, const glm::vec3& direction) const;
  bool stops_at(const BvhHit& candidate, const HostRay& ray, Culled culled,
                uint32_t doubtful_features, Stops stops) const;

  Structures structures_;
  Revision revision_ = 0;
  glm::vec3 camera_{0.0F};
  std::vector<RayObject> objects_;  // By the ids of hits.
  std::vector<RayMaterial> materials_;
  uint32_t any_features_ = 0;
  std::vector<const RayObject*> emitters_;
  std::vector<float> emitter_shares_;
};

}  // namespace diorama::render::native
