#pragma once

#include "render/passes/culling/culling.hpp"
#include "render/passes/shadows/shadow_views.hpp"
#include "render/passes/shadows/shadows.h"

namespace diorama::render {

/// The shadow maps as the passes of one frame see them.
struct FrameShadows {
  std::vector<ShadowMapData> maps;
  std::vector<graph::ImageRef> images;
  std::vector<Frustum> frusta;
};

/// Keeps shadow maps from frame to frame, and redraws one only if its view changed or something
/// within it did.
class ShadowMaps {
 public:
  explicit ShadowMaps(gpu::Context& context) : context_(context) {}

  /// Gives maps to those of `lights` that matter most. `camera` culls for the picture; casters are
  /// culled against each light.
  FrameShadows add(graph::Graph& graph, const CullingInputs& camera, std::span<PlacedLight> lights);

  /// How many maps were drawn since the last call.
  uint32_t take_redrawn() { return std::exchange(redrawn_, 0); }

  /// Marks the maps that something in `box` may show in.
  void note_change(const Box& box);
  void forget() { maps_.clear(); }

 private:
  struct Map {
    gpu::OwnedImage image;
    gpu::OwnedTextureEntry entry;
    View view;
    ViewData data{};  // As it was drawn.
    bool is_current = false;
  };

  Map take_map(const View& view, uint32_t size);

  gpu::Context& context_;
  std::vector<Map> maps_;
  uint32_t redrawn_ = 0;
  float lod_error_ = 0.0F;
};

}  // namespace diorama::render
