#pragma once

#include "usd/import.hpp"

namespace diorama::usd {

/// The triangles of a cube, plane, sphere, cylinder, cone or capsule, or nothing for another prim.
std::optional<Primitive> make_solid(const pxr::UsdPrim& prim, const Import& import);

}  // namespace diorama::usd
