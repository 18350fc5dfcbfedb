#pragma once

#include "vulkan/drawing/scene_draws.hpp"
#include "vulkan/drawing/surfaces.hpp"
#include "vulkan/passes/transparency/transparency.h"

namespace diorama::render::vulkan {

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

/// A list for each pixel of the blended and transmissive fragments before the opaque surfaces. Its
/// buffers are null if the scene has none.
struct TransparentLayers {
  graph::BufferRef heads;
  graph::BufferRef pool;
  graph::BufferRef counters;
  uint32_t capacity = 0;
  bool has_blends = false;
  bool has_transmission = false;
  bool as_heat_map = false;  ///< They are counted, not blended.

  /// Declares what a pass that adds fragments uses, apart from `pool`.
  void bind(graph::PassBuilder& pass, const Surfaces& surfaces) const;
  FragmentSink sink(const graph::Commands& commands) const;
};

/// Order-independent transparency. Fragments past the frame's capacity are lost, but still counted.
TransparentLayers add_transparent_layers(const Frame& frame, const DrawLists& draws,
                                         const Lighting& lighting, const Surfaces& surfaces);

/// These blend layers over `surfaces`, in the right order at every sample, and return the result
/// with one sample a pixel. The first takes those behind the nearest glass, or all where there is
/// none; the second takes those before it, since by then `surfaces` holds that glass.
graph::ImageRef add_backdrop(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                             const TransparentLayers& layers);
graph::ImageRef add_transparency(graph::Graph& graph, const FrameView& view,
                                 const Surfaces& surfaces, const TransparentLayers& layers);

}  // namespace diorama::render::vulkan
