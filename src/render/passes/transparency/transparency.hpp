#pragma once

#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// The room for blended fragments, which grows to what frames have needed.
class FragmentBudget {
 public:
  explicit FragmentBudget(const gpu::Capabilities& capabilities);

  uint32_t capacity_for(glm::uvec2 resolution) const;

  /// Makes room for a frame of `fragments`, and returns whether the device allows that many.
  bool grow_to(uint32_t fragments);

 private:
  uint32_t limit_;
  uint64_t needed_ = 0;
};

/// Blends the blended materials over `surfaces`, in the right order at every pixel, and returns
/// the result with one sample a pixel. Fragments past `capacity` are lost, but still counted in
/// `counters`.
graph::ImageRef add_transparency(graph::Graph& graph, const SurfaceInputs& inputs,
                                 const Surfaces& surfaces, graph::BufferRef counters,
                                 uint32_t capacity);

}  // namespace diorama::render
