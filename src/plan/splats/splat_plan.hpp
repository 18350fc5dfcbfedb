#pragma once

#include "plan/scene/splat_list.hpp"
#include "plan/view/placed_view.hpp"
#include "shading/splat_data.h"

namespace diorama::render {

/// How a frame draws its Gaussian splats. At each pixel, those before every surface are laid over
/// the tone-mapped picture. Those that lie behind a transparent surface or an edge join the scene's
/// light.
struct SplatPlan {
  std::vector<CloudData> clouds;  ///< For each of the mirror's.
  bool are_linear = false;        ///< Otherwise they are blended as sRGB encodes them.
  bool meet_surfaces = false;
  /// All of them join the light, since the edges of surfaces are smoothed over several frames.
  bool all_join_light = false;
};

SplatPlan plan_splats(const SplatList& list, const PlacedView& view, bool has_surfaces,
                      bool has_history);

}  // namespace diorama::render
