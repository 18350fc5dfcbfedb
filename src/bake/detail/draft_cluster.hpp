#pragma once

#include <span>
#include <vector>

#include "scene/clusters.hpp"

namespace diorama::detail {

/// A cluster while the hierarchy is being built.
struct DraftCluster {
  std::vector<uint32_t> vertices;  ///< Of the primitive.
  std::vector<uint8_t> corners;    ///< Into `vertices`.
  Deviation own;
  Deviation coarser{.error = endless_error};

  size_t triangle_count() const { return corners.size() / 3; }
};

/// Some of a primitive's triangles, numbered so that work on them is in proportion to their size.
struct Region {
  /// `triangles` holds three of the primitive's vertices each.
  explicit Region(std::span<const uint32_t> triangles);

  /// The region's own part of an array over the primitive's vertices.
  template <class T>
  std::vector<T> gather(std::span<const T> values) const {
    std::vector<T> gathered(vertices.size());
    for (size_t i = 0; i < vertices.size(); ++i) gathered[i] = values[vertices[i]];
    return gathered;
  }

  std::vector<uint32_t> vertices;  ///< Of the primitive.
  std::vector<uint32_t> indices;   ///< Into `vertices`.
};

/// Appends three of the primitive's vertices for each triangle of `draft`.
void append_triangles(const DraftCluster& draft, std::vector<uint32_t>& triangles);

/// Cuts `region` into compact drafts, whose `own` spheres enclose them.
std::vector<DraftCluster> cut_into_drafts(const Region& region,
                                          std::span<const glm::vec3> positions);

/// The same for a whole indexed primitive, on all cores. Near drafts stay near in the result.
std::vector<DraftCluster> cut_into_drafts(const Primitive& primitive);

}  // namespace diorama::detail
