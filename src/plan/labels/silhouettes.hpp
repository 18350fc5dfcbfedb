#pragma once

#include "plan/scene/scene_mirror.hpp"
#include "plan/view/placed_view.hpp"
#include "shading/silhouette_data.h"

namespace diorama::render {

/// Where each node's silhouette lies in one array of words.
struct SilhouetteLayout {
  std::vector<SilhouetteData> by_id;  ///< The first, for no node, is empty.
  uint32_t word_count = 1;
};

/// Gives each node the rectangle of its boxes, with `margin` pixels around it.
SilhouetteLayout lay_out_silhouettes(const SceneMirror& scene, const PlacedView& view,
                                     float margin);

/// The pixels of each, within a picture that is `width` wide.
SharedArray<uint32_t> measure_silhouettes(const SilhouetteLayout& layout,
                                          std::span<const uint32_t> words, uint32_t width);

}  // namespace diorama::render
