#pragma once

#include "render/passes/culling/culling.hpp"

namespace diorama::render {

/// What a side view draws into, with one sample a pixel.
struct SideTargets {
  graph::ImageRef depth;
  graph::ImageRef color;  ///< If this is null, so are the rest.
  bool keeps_color = false;
  const gpu::Shader* fragment = nullptr;
  gpu::Constants constants;  ///< From the fifth on.
};

/// Culls the faces that `inputs.purpose` wants, and draws them without light. Its tallies go to the
/// side counters.
void add_side_view(graph::Graph& graph, const char* name, CullingInputs inputs,
                   const SideTargets& targets);

}  // namespace diorama::render
