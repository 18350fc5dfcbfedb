#pragma once

#include "diorama/mesh.hpp"
#include "formats/budget.hpp"

namespace diorama {

/// Drops the vertices that no index names, if they are a third or more, and keeps the order of
/// the rest. Exporters often give all of a mesh's primitives one vertex array, which would
/// otherwise be uploaded once for each. `primitive` must be valid.
void drop_unused_vertices(Primitive& primitive, Budget& budget);

}  // namespace diorama
