#pragma once

#include "diorama/inspection.hpp"
#include "inspect/mesh_facts.hpp"

namespace diorama::inspect {

/// Moves each node's mesh away from the scene's middle, by `share` of the way that leads to its
/// own. `facts` follow the scene.
void explode(Scene& scene, double share, const FactCache& facts);

/// Takes all but `kept` out of the meshes of the shown nodes, or with a `ghost` gives it that
/// material.
void isolate(Scene& scene, const Selection& kept, MaterialId ghost);

}  // namespace diorama::inspect
