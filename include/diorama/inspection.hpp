#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "diorama/progress.hpp"
#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A plane that removes all that lies on the side to which its normal points.
struct Section {
  glm::dvec3 point{0.0};             ///< In the world, in metres.
  glm::dvec3 normal{0.0, 1.0, 0.0};  ///< Of any length above 0.

  friend bool operator==(const Section&, const Section&) = default;
};
inline constexpr size_t most_sections = 6;

/// Some nodes with their descendants. Erased ones do not count.
struct Selection {
  std::vector<NodeId> nodes;
  /// If this is set, only the primitives with that material count.
  std::optional<MaterialId> material;

  friend bool operator==(const Selection&, const Selection&) = default;
};

/// Of shown meshes, as they are posed and placed.
struct Measures {
  Box bounds;
  double area = 0.0;      ///< In square metres.
  double volume = 0.0;    ///< In cubic metres, of the closed solids alone. Overlaps count twice.
  bool is_closed = true;  ///< Whether all triangles belong to closed solids.
};

Measures measure(const Scene& scene, const Selection& selection);

enum class FaultKind : uint8_t {
  open_edge,          ///< Only one triangle has it.
  non_manifold_edge,  ///< More than two do.
  flipped_face,       ///< It faces into its solid, or against most of its surface.
  degenerate_face,    ///< It has no area, or a corner that is not finite.
};

/// By the value of each `FaultKind`.
inline constexpr std::array<std::string_view, 4> fault_names{"open_edges", "non_manifold_edges",
                                                             "flipped_faces", "degenerate_faces"};

/// What is wrong with a scene. Vertices within a millionth of a mesh's size count as one.
struct Health {
  struct Place {
    NodeId node;
    std::array<glm::dvec3, 3> corners{};  ///< In the world, at rest. An edge repeats its last.
  };
  struct Faults {
    uint64_t count = 0;  ///< Over the shown meshes, once each however many nodes show it.
    std::vector<Place> places;
  };
  /// The primitives of a node that have one material.
  struct Part {
    NodeId node;
    MaterialId material;
    Box bounds;  ///< In the world, at rest.
  };

  std::array<Faults, fault_names.size()> faults;
  std::vector<std::string> missing_textures;  ///< Those that were not found, or are no images.
  std::vector<Part> parts_missing_textures;   ///< Their places.
  uint64_t texture_bytes = 0;                 ///< Of all textures with their mips, once decoded.
};

/// Each kind of fault gets up to `most_places`, and so do the missing textures.
Health check_health(const Scene& scene, size_t most_places = 0,
                    const ProgressCallback& progress = {});

/// Gives each primitive of a node's mesh a child node of its own, or if there is only one, each of
/// its connected pieces. Returns them; or none if there is only one, or the node can deform.
std::vector<NodeId> split_into_parts(Scene& scene, NodeId node);

}  // namespace diorama
#pragma GCC visibility pop
