#pragma once

#include "usd/import.hpp"

namespace diorama::usd {

/// Gives `node` the camera or the light that `prim` is, if it is one.
void attach_optics(const pxr::UsdPrim& prim, NodeId node, Import& import);

}  // namespace diorama::usd
