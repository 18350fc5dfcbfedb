#pragma once

#include <array>
#include <vector>

#include "diorama/scene.hpp"

namespace diorama::test {

using Triangle = std::array<glm::dvec3, 3>;

/// The shown triangles in world space, wound as they are seen, in the order of their nodes.
inline std::vector<Triangle> world_triangles(const Scene& scene) {
  std::vector<Triangle> triangles;
  for (const NodeId node : scene.nodes.subtree({})) {
    const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh == nullptr || !scene.nodes.shown(node)) continue;
    const Affine& world = scene.nodes.world(node);
    for (const Primitive& one : mesh->primitives) {
      for (size_t i = 0; i < 3 * one.triangle_count(); ++i) {
        if (i % 3 == 0) triangles.emplace_back();
        const size_t corner = is_mirroring(world) ? (3 - i % 3) % 3 : i % 3;
        triangles.back()[corner] =
            world * glm::dvec3(one.positions[one.indices.empty() ? i : one.indices[i]]);
      }
    }
  }
  return triangles;
}

/// What does not depend on the order of triangles or corners: their area, the sum of their
/// normals weighted by it, and the sum of their centres.
struct Moments {
  explicit Moments(const Scene& scene) {
    for (const auto& [a, b, c] : world_triangles(scene)) {
      const glm::dvec3 half_cross = glm::cross(b - a, c - a) / 2.0;
      area += glm::length(half_cross);
      facing += half_cross;
      centers += (a + b + c) / 3.0;
    }
  }

  double area = 0;
  glm::dvec3 facing{0.0};
  glm::dvec3 centers{0.0};
};

}  // namespace diorama::test
