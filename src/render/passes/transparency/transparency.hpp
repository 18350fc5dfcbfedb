#pragma once

#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// The room for blended fragments, which grows to what frames have needed.
class FragmentBudget {
 public:
  explicit FragmentBudget(const gpu::Capabilities& capabilities);

  uint32_t capacity(glm::uvec2 resolution) const;

  /// Looks at a finished frame, and makes room if it ran short.
  Shortage review(const Counters& counters, uint32_t had);

 private:
  uint32_t limit_;
  ListBudget fragments_{"transparent fragments"};
};

/// Blends the blended materials over `surfaces`, in the right order at every pixel, and returns
/// the result with one sample a pixel. Fragments past `capacity` are lost, but still counted in
/// `counters`.
graph::ImageRef add_transparency(graph::Graph& graph, const SurfaceInputs& inputs,
                                 const Surfaces& surfaces, graph::BufferRef counters,
                                 uint32_t capacity);

}  // namespace diorama::render
