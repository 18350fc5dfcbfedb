#pragma once

#include "diorama/renderer.hpp"
#include "inspect/mesh_facts.hpp"

namespace diorama::inspect {

/// The creases and outlines that a shot with a view asks for. Cut-outs and the material `ghost`
/// have none. `facts` follow the scene.
std::vector<Line> find_feature_edges(const Scene& scene, const FactCache& facts, const Shot& shot,
                                     MaterialId ghost);

}  // namespace diorama::inspect
