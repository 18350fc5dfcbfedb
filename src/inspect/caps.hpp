#pragma once

#include "inspect/clip.hpp"
#include "inspect/surface.hpp"

namespace diorama::inspect {

/// The faces that close the nearly closed pieces of `mesh` where a plane cuts them, in one
/// primitive for each material. A cap has the material of its solid's first cut face, and no
/// normals.
std::vector<Primitive> make_caps(const Mesh& mesh, const Surface& surface, const Plane& plane);

/// Whether a cut opens a shell, whose faces would be seen from behind. Rooms and flat sheets are
/// none, and neither is a surface that has faces for its back.
bool is_hollow(const Surface& surface, bool has_caps);

}  // namespace diorama::inspect
