#pragma once

#include <span>

#include "diorama/mesh.hpp"

namespace diorama {

/// Makes vertices that are equal in every attribute one vertex, and drops those that no triangle
/// uses. `primitive` is valid triangles.
Primitive weld(const Primitive& primitive);

/// Orders vertices by their first use. `primitive` is valid and indexed.
Primitive reorder_vertices(const Primitive& primitive);

}  // namespace diorama
