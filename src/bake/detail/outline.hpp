#pragma once

#include <vector>

#include "diorama/mesh.hpp"

namespace diorama::detail {

/// For each vertex, the first one at the same place, give or take rounding. Such a *site* stands
/// for all the vertices that a seam splits it into. The positions are finite.
std::vector<uint32_t> find_sites(const Primitive& primitive);

/// Flags the sites on open edges. Another mesh may meet those, or they may be a leaf's shape, so
/// no level of detail moves them. Holes that are specks on their surface are left out.
std::vector<uint8_t> find_outline(const Primitive& primitive, std::span<const uint32_t> sites);

}  // namespace diorama::detail
