#pragma once

#include "diorama/mesh.hpp"

namespace diorama::detail {

/// Cuts welded triangles into clusters, orders the triangles and vertices to match, and attaches a
/// hierarchy of coarser clusters. Each level simplifies groups of the one below with their shared
/// borders fixed, and the next level groups across those borders; so any mix of levels that the
/// errors select is watertight (Karis et al., "A Deep Dive into Nanite Virtualized Geometry").
Primitive with_hierarchy(const Primitive& primitive);

}  // namespace diorama::detail
