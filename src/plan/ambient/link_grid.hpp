#pragma once

#include "plan/scene/scene_mirror.hpp"

namespace diorama::render {

/// Nodes on a lattice, x first. A node's six links are numbered 2 * axis, and one more for the way
/// down it.
struct Lattice {
  glm::dvec3 corner{0.0};  ///< The first node's place in the world.
  double spacing = 1.0;
  glm::ivec3 size{0};

  size_t count() const { return size_t{1} * size.x * size.y * size.z; }
  glm::ivec3 strides() const { return {1, size.x, size.x * size.y}; }
};

/// Where a link first meets a surface. Of two, the nearer has the lower bits.
struct Crossing {
  static constexpr uint32_t none = UINT32_MAX;
  static constexpr uint32_t most_reach = 30;  ///< Stands for the whole link.
  static constexpr int reach_shift = 27;
  static constexpr int normal_shift = 19;
  static constexpr uint32_t shines = 1U << 18;  ///< It is a large triangle's emitting side.
  static constexpr uint32_t paint_mask =
      shines - 1;  ///< Twice its material, and 1 for vertex colours.

  uint32_t reach() const { return bits >> reach_shift; }
  /// For `coarse_normal`. It faces the node.
  uint32_t normal() const { return bits >> normal_shift & 0xFF; }

  uint32_t bits = none;
};

/// One of 256 directions.
glm::vec3 coarse_normal(uint32_t number);
/// The nearest of them. `normal` is not zero.
uint32_t number_of_normal(glm::vec3 normal);

/// A voxelisation that blocks the links between nodes and not the nodes, so that no wall is too
/// thin for it and a closed room has no way out.
struct LinkGrid {
  Lattice lattice;
  BulkVector<std::array<Crossing, 6>> crossings;
  std::vector<uint8_t> blocked;  ///< A bit for each link.
};

/// The objects that block the environment's light at the scale of the scene. Posed ones do not, so
/// that their poses cost nothing here.
std::vector<uint32_t> list_blockers(const SceneMirror& scene);

/// Null if they block no link.
std::optional<LinkGrid> make_link_grid(const SceneMirror& scene,
                                       std::span<const uint32_t> blockers);

}  // namespace diorama::render
