#pragma once

#include "diorama/bulk_allocator.hpp"
#include "diorama/mesh.hpp"

namespace diorama::inspect {

/// The vertex of one of a primitive's corners.
inline uint32_t vertex_at(const Primitive& primitive, size_t corner) {
  return primitive.indices.empty() ? static_cast<uint32_t>(corner) : primitive.indices[corner];
}

/// The triangles of all of a mesh's primitives, and how they join. Vertices at one place are one
/// point, whatever their other attributes. Half-edge `3 * t + i` leads from corner `i` of triangle
/// `t` to the next.
struct Surface {
  /// Triangles that hang together by their edges.
  struct Piece {
    Box bounds;
    double area = 0.0;
    double volume = 0.0;    ///< Negative if it faces inwards.
    bool is_closed = true;  ///< Each edge is used as often one way as the other.
    /// It has at most cracks, flipped faces and small holes, so it has an inside.
    bool is_nearly_closed = true;
    /// The piece that it is a cavity of, or else itself.
    uint32_t solid = 0;
  };

  // What `twins` holds for a half-edge that has no single twin.
  static constexpr uint32_t open = UINT32_MAX;
  static constexpr uint32_t crowded = UINT32_MAX - 1;  ///< The first of three or more.
  static constexpr uint32_t ignored = UINT32_MAX - 2;  ///< The others, and a collapsed triangle's.

  /// Throws `Error` for an invalid mesh.
  explicit Surface(const Mesh& mesh);

  uint32_t start_of(uint32_t half) const { return triangles[half / 3][half % 3]; }
  uint32_t end_of(uint32_t half) const { return triangles[half / 3][(half + 1) % 3]; }
  bool has_twin(uint32_t half) const { return twins[half] < ignored; }
  /// Whether the triangles on both sides of it face the same way.
  bool agrees_with_twin(uint32_t half) const { return start_of(half) != start_of(twins[half]); }
  size_t primitive_of(uint32_t triangle) const;
  /// Twice its area, along its normal.
  glm::dvec3 area_vector(uint32_t triangle) const;
  /// Of the tetrahedron between it and its piece's middle.
  double volume_under(uint32_t triangle) const;

  BulkVector<glm::vec3> points;
  BulkVector<glm::uvec3> triangles;
  std::vector<uint32_t> first_triangles;  ///< Of each primitive.
  BulkVector<uint32_t> twins;             ///< By half-edge.
  BulkVector<uint32_t> piece_of;          ///< By triangle.
  std::vector<Piece> pieces;

 private:
  void weld(const Mesh& mesh);
  BulkVector<uint32_t> sort_half_edges() const;
  std::vector<uint32_t> join_edges();
  void weigh_holes(std::vector<uint32_t> rims);
  void find_cavities();
};

}  // namespace diorama::inspect
