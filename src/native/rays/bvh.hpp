#pragma once

#include <memory>
#include <optional>
#include <span>

#include <absl/functional/function_ref.h>
#include <glm/glm.hpp>

struct RTCDeviceTy;
struct RTCSceneTy;

namespace diorama::render::native {

struct HostRay {
  glm::vec3 origin;
  float far;
  glm::vec3 direction;
};

struct BvhHit {
  uint32_t id = 0;  ///< Of the mesh or the instance.
  uint32_t triangle = 0;
  glm::vec2 weights{0.0F};  ///< Of the second and the third corner.
  float distance = 0.0F;
  glm::vec3 normal{0.0F};  ///< The cross product of its first two edges, in its mesh's space.
  bool is_of_instance = false;
};

/// Whether a candidate stops the ray.
using HitTest = absl::FunctionRef<bool(const BvhHit&)>;

/// A bounding volume hierarchy, built and traversed by Embree 3 or 4. It holds either meshes, or
/// instances of other hierarchies, which it keeps alive. Any number of threads may trace a built
/// one.
class Bvh {
 public:
  enum class Effort : uint8_t { low, usual };

  /// An instance with this id leaves the hits the ids of its meshes.
  static constexpr uint32_t transparent_id = 0;

  explicit Bvh(Effort effort = Effort::usual);

  /// Returns room for the vertices. One more element than `triangles` has must be readable.
  std::span<glm::vec3> add_mesh(uint32_t id, size_t vertex_count,
                                std::span<const glm::uvec3> triangles);
  void add_instance(uint32_t id, const Bvh& meshes, const glm::mat4x3& placement);
  void build();

  /// Without a test, every triangle stops the ray.
  std::optional<BvhHit> intersect(const HostRay& ray, const HitTest* test) const;
  bool is_occluded(const HostRay& ray, const HitTest* test) const;

 private:
  std::shared_ptr<RTCDeviceTy> device_;
  std::shared_ptr<RTCSceneTy> scene_;
};

}  // namespace diorama::render::native
