#pragma once

#include "bake/detail/draft_cluster.hpp"

namespace diorama::detail {

/// Removes up to half of the triangles of `region`, and returns how far its shape, its shading and
/// its texture strayed, as a length. It makes no new vertex, keeps seams, and leaves the sites that
/// `locked` flags where they are.
float simplify(Region& region, const Primitive& primitive, std::span<const uint32_t> sites,
               std::span<const uint8_t> locked);

}  // namespace diorama::detail
