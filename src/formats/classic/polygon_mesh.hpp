#pragma once

#include <span>
#include <vector>

#include "diorama/bulk_allocator.hpp"
#include "formats/load_context.hpp"

namespace diorama {

/// Keeps the digits of survey coordinates, which a float cannot hold, by measuring positions from
/// near the first. Their node then gets `origin()` as its translation.
class LocalOrigin {
 public:
  /// What is not finite as a float becomes 0.
  glm::vec3 operator()(const glm::dvec3& position);

  const glm::dvec3& origin() const { return origin_; }
  void warn_of_repairs(Warnings& warnings) const;

 private:
  glm::dvec3 origin_{0.0};
  bool started_ = false;
  size_t repaired_ = 0;
};

/// A colour as scanners and mesh tools store it, in sRGB from 0 to 1, made linear.
glm::vec4 vertex_color_from(const glm::vec3& srgb);

/// Texture coordinates with V up, as glTF has them. Those that are not finite become 0.
glm::vec2 flipped_uv(const glm::vec2& uv);

/// One corner of a face, with an index of its own into each of the `VertexPools`.
struct Corner {
  static constexpr uint32_t none = UINT32_MAX;

  uint32_t position = 0;
  uint32_t uv = none;
  uint32_t normal = none;
  uint32_t color = none;

  friend bool operator==(const Corner&, const Corner&) = default;
};

struct VertexPools {
  BulkVector<glm::vec3> positions;
  BulkVector<glm::vec2> uvs;  ///< With V up, as in every format but glTF.
  BulkVector<glm::vec3> normals;
  BulkVector<glm::vec4> colors;
};

/// Appends polygons to lists of corners, as triangles.
class PolygonCutter {
 public:
  PolygonCutter(const VertexPools& pools, Budget& budget) : pools_(pools), budget_(budget) {}

  /// The corners' positions must be in range.
  void append(std::span<const Corner> polygon, BulkVector<Corner>& triangles);

 private:
  const VertexPools& pools_;
  Budget& budget_;
  std::vector<glm::vec3> points_;
  std::vector<uint32_t> order_;
};

/// Makes a vertex of each distinct corner. An attribute that no corner has is left out, and so are
/// normals unless every corner has a usable one. All indices must be in range or `none`.
Primitive make_primitive(const VertexPools& pools, std::span<const Corner> corners,
                         Topology topology);

/// A point for each position, with each other attribute of which the pools have as many.
Primitive make_point_cloud(const VertexPools& pools);

}  // namespace diorama
