#pragma once

#include <string>

#include "graph/plan.hpp"

namespace diorama::graph {

/// Replays a plan by Vulkan's rules, and describes the first fault that it finds: a pair of
/// conflicting accesses that nothing orders, or an image in the wrong layout or queue. Empty if
/// there is none.
std::string find_hazard(const Graph& graph, const Plan& plan);

}  // namespace diorama::graph
