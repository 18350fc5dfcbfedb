#pragma once

#include <array>
#include <limits>
#include <span>
#include <vector>

#include "diorama/mesh.hpp"

namespace diorama {

inline constexpr uint32_t most_cluster_vertices = 128;
inline constexpr uint32_t most_cluster_elements = 128;

/// How far one simplification strays from the full mesh, and the sphere in which it does.
struct Deviation {
  glm::vec3 center{0.0F};
  float radius = 0.0F;
  float error = 0.0F;
};

/// The error of a simplification that does not exist, which no view accepts.
inline constexpr float endless_error = std::numeric_limits<float>::max();

/// A small piece of a primitive, which is culled and drawn as one. A view draws it if it accepts
/// `own` but not `coarser`. Clusters that replace one another hold the same `Deviation` on either
/// side, so they always decide alike. Baked files store this structure as it is.
struct Cluster {
  uint32_t first_vertex = 0;  ///< In `Clusters::vertices`.
  uint32_t first_corner = 0;  ///< In `Clusters::corners`.
  uint16_t vertex_count = 0;
  uint16_t corner_count = 0;
  glm::vec3 low{0.0F};
  glm::vec3 high{0.0F};
  /// The faces' mean normal and the sine of their widest angle to it, in 127ths. A sine of 127
  /// means that some face can be seen from every side.
  std::array<int8_t, 4> cone{0, 0, 0, 127};
  /// The least length in the first UV set that a unit of length on the surface spans.
  float uv_density = 0.0F;
  Deviation own;
  Deviation coarser{.error = endless_error};
};
static_assert(sizeof(Cluster) == 84);

/// A primitive in clusters, perhaps at several levels of detail. All levels share its vertices.
struct Clusters {
  SharedArray<Cluster> list;  ///< By falling `coarser.error`, so a far view needs only a prefix.
  SharedArray<uint32_t> vertices;  ///< Into the primitive's attributes.
  SharedArray<uint8_t> corners;    ///< Into each cluster's own vertices.
};

/// Gathers clusters, and measures each one's bounds, cone and density.
class ClusterList {
 public:
  /// `primitive` is valid, and outlives the list.
  explicit ClusterList(const Primitive& primitive) : primitive_(&primitive) {}

  /// The result is valid until the next call.
  Cluster& add(std::span<const uint32_t> vertices, std::span<const uint8_t> corners);

  /// The clusters of all `lists`, in order.
  static Clusters join(std::span<const ClusterList> lists);

 private:
  const Primitive* primitive_;
  std::vector<Cluster> list_;
  std::vector<uint32_t> vertices_;
  std::vector<uint8_t> corners_;
};

/// Cuts a valid primitive into clusters of consecutive elements, at full detail only. This takes a
/// small part of the time that baking does.
Clusters clusters_in_order(const Primitive& primitive);

/// Keeps `clusters` with `primitive`, for as long as its arrays stay the ones that it has now.
void attach_clusters(Primitive& primitive, Clusters clusters);

/// Null if the primitive has none, or if its arrays were replaced since.
const Clusters* attached_clusters(const Primitive& primitive);

/// Throws `Error` unless every count and index of `clusters` is in range for `primitive`.
void validate(const Clusters& clusters, const Primitive& primitive);

}  // namespace diorama
