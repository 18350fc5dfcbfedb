#pragma once

#include "native/rays/bvh.hpp"
#include "native/scene/host_geometry.hpp"

namespace diorama::render::native {

/// A geometry's triangles at full detail.
struct TracedMesh {
  explicit TracedMesh(const GeometryView& geometry);

  std::span<const glm::uvec3> triangles() const { return {corners.data(), corners.size() - 1}; }

  /// Fills `area_shares` and `area`, unless that has been done.
  void measure(const GeometryView& geometry);

  /// Writes the vertices of a mesh of a hierarchy.
  static void place(const GeometryView& geometry, const glm::mat4x3& placement,
                    std::span<glm::vec3> vertices);

  std::vector<glm::uvec3> corners;  ///< The last only pads them.
  size_t vertex_count = 0;
  std::vector<float> area_shares;  ///< Of the whole, up to and with each triangle.
  double area = 0.0;
};

}  // namespace diorama::render::native
