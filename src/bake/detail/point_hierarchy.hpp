#pragma once

#include "diorama/mesh.hpp"

namespace diorama::detail {

/// Orders points so that neighbours share a cluster, and attaches a hierarchy of coarser clusters.
/// Each of those keeps a quarter of the points of four others, by farthest-point sampling.
Primitive with_point_hierarchy(const Primitive& points);

}  // namespace diorama::detail
