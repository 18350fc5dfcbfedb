#pragma once

#include "graph/commands.hpp"
#include "vulkan/drawing/data_targets.h"

namespace diorama::render::vulkan {

/// The nearest surface at each pixel's centre, and zeros where there is none.
struct SurfaceData {
  graph::ImageRef geometry;  ///< Four floats: the world's normal, and the distance along the view.
  graph::ImageRef ids;       ///< Two words: one more than the slots of its node and its material.
  graph::ImageRef depth;
  /// Four floats each, or null if no label needs either.
  graph::ImageRef color_and_roughness;
  graph::ImageRef motion_and_metalness;
  /// Null unless silhouettes are wanted.
  graph::BufferRef silhouette_layout;
  graph::BufferRef silhouette_words;

  bool has_labels() const { return static_cast<bool>(color_and_roughness); }

  void bind(graph::PassBuilder& pass, const graph::Load& load) const {
    pass.color(geometry, load).color(ids, load).depth(depth, load);
    if (has_labels()) pass.color(color_and_roughness, load).color(motion_and_metalness, load);
    if (silhouette_words) pass.reads({silhouette_layout}).updates({silhouette_words});
  }

  SilhouetteSink sink(const graph::Commands& commands) const {
    if (!silhouette_words) return {};
    return {commands[silhouette_layout], commands[silhouette_words]};
  }
};

}  // namespace diorama::render::vulkan
