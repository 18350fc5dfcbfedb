#pragma once

#include "native/scene/host_geometry.hpp"
#include "plan/view/placed_view.hpp"

namespace diorama::render::native {

// These join a material's features.
inline constexpr uint32_t feature_sprite = 1U << 29;
inline constexpr uint32_t feature_edges = 1U << 30;  ///< Only the triangles' edges are drawn.

/// How one view draws the objects of a bucket.
struct DrawStyle {
  DrawState state;
  uint32_t rank = 0;         ///< Among equally near clusters, those of lower rank are drawn first.
  bool is_drawn = false;     ///< Its surfaces are, and not only its edges.
  bool is_layer = false;     ///< It is blended over the others, and hides nothing.
  bool tests_alpha = false;  ///< Its base colour decides which samples it covers.
  bool needs_textures = false;
  const DrawStyle* edges = nullptr;  ///< If they are drawn too.
};

struct DrawnCluster {
  const Cluster* cluster = nullptr;
  const GeometryView* geometry = nullptr;
  const ObjectData* object = nullptr;
  const DrawStyle* style = nullptr;
};

/// An id names an element of a drawn cluster. None is 0.
inline constexpr uint32_t element_bits = 7;
inline constexpr size_t most_drawn_clusters = (size_t{1} << (32 - element_bits)) - 1;
static_assert(most_cluster_elements == 1U << element_bits);

constexpr uint32_t first_id_of(size_t cluster) {
  return static_cast<uint32_t>(cluster + 1) << element_bits;
}
constexpr uint32_t cluster_of(uint32_t id) { return (id >> element_bits) - 1; }
constexpr uint32_t element_of(uint32_t id) { return id & (most_cluster_elements - 1); }

inline size_t corners_per_element(const DrawState& state) {
  if (state.has_faces()) return 3;
  return state.has(feature_lines) ? 2 : 1;
}

/// An object's translation from the camera. Near that, the high parts cancel exactly.
inline glm::vec3 from_camera(const ObjectData& object, const ViewData& view) {
  return (object.translation_high - view.origin_high) + (object.translation_low - view.origin_low);
}

inline glm::mat4 clip_from_object(const ObjectData& object, const ViewData& view) {
  const glm::mat4& m = view.clip_from_world;
  const auto turned = [&](const glm::vec3& v) { return m[0] * v.x + m[1] * v.y + m[2] * v.z; };
  return {turned(object.linear[0]), turned(object.linear[1]), turned(object.linear[2]),
          turned(from_camera(object, view)) + m[3]};
}

}  // namespace diorama::render::native
