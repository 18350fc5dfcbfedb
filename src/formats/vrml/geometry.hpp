#pragma once

#include "formats/vrml/syntax.hpp"

namespace diorama::vrml {

/// A geometry node as a primitive without a material. It is empty, with a warning, for a kind that
/// is not read. `is_textured` asks for texture coordinates even where the node has none.
Primitive read_geometry(const Element& geometry, bool is_textured, LoadContext& context);

}  // namespace diorama::vrml
