#pragma once

#include "usd/import.hpp"

namespace diorama::usd {

/// Adds a node under `root` for each prim that a final render shows, with all that it holds.
void add_prims(const pxr::UsdStage& stage, NodeId root, Import& import);

}  // namespace diorama::usd
