#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "diorama/scene.hpp"

namespace diorama::test {

/// Two triangles for each cell of a grid over the unit square of UVs, placed by `place(uv)`.
template <class Place>
Primitive sheet(uint32_t columns, uint32_t rows, const Place& place) {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec2> uvs;
  std::vector<uint32_t> indices;
  for (uint32_t i = 0; i < (columns + 1) * (rows + 1); ++i) {
    const glm::uvec2 cell(i % (columns + 1), i / (columns + 1));
    uvs.push_back(glm::vec2(cell) / glm::vec2(columns, rows));
    positions.push_back(place(uvs.back()));
    if (cell.x == columns || cell.y == rows) continue;
    indices.insert(indices.end(), {i, i + 1, i + columns + 2, i, i + columns + 2, i + columns + 1});
  }
  return {.positions = positions, .uvs = {uvs}, .indices = indices};
}

/// A closed, bumpy ring about the Z axis, of radius 1, with two seams in its UVs.
inline Primitive bumpy_ring(uint32_t columns, uint32_t rows) {
  return sheet(columns, rows, [](const glm::vec2& uv) {
    const glm::vec2 angles = glm::fract(uv) * (2 * std::numbers::pi_v<float>);
    const float tube = 0.4F + 0.03F * std::sin(9 * angles.x) * std::sin(5 * angles.y);
    const float radius = 1 + tube * std::cos(angles.y);
    return glm::vec3(radius * std::cos(angles.x), radius * std::sin(angles.x),
                     tube * std::sin(angles.y));
  });
}

/// From -1 to 1, as twelve triangles that face outwards and share no vertex. The last two face +Z.
inline Primitive cube(MaterialId material = {}) {
  std::vector<glm::vec3> positions;
  for (int face = 0; face < 6; ++face) {
    const float side = face % 2 == 0 ? -1 : 1;
    for (const glm::vec2 corner : {glm::vec2(-1, -1), {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}}) {
      glm::vec3& position = positions.emplace_back(side);
      position[(face / 2 + 1) % 3] = corner.x * side;
      position[(face / 2 + 2) % 3] = corner.y;
    }
  }
  return {.positions = positions, .material = material};
}

/// One primitive with the triangles of a `cube` for each centre and scale. A negative scale turns
/// it inside out.
inline Primitive cubes(std::initializer_list<std::pair<glm::vec3, float>> places) {
  const Primitive unit = cube();
  std::vector<glm::vec3> positions;
  for (const auto& [center, scale] : places) {
    for (const glm::vec3& position : unit.positions) positions.push_back(center + scale * position);
  }
  return {.positions = positions};
}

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
