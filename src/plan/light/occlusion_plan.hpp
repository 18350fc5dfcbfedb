#pragma once

#include <optional>

#include "environment/sources.hpp"
#include "plan/ambient/ambient_volume.hpp"
#include "plan/light/shadow_views.hpp"
#include "shading/volume_data.h"

namespace diorama::render {

/// Screen-space ambient occlusion, and the shadows of the environment's bright sources. Both are
/// found in a picture smaller than the frame's.
struct OcclusionPlan {
  PlacedView view;
  bool has_horizons = false;  ///< Otherwise there are only the sources' shadows.
  float radius = 0.0F;        ///< In its texels.
  std::vector<SourceData> sources;
  std::vector<ShadowView> shadow_views;
  const AmbientVolume* volume = nullptr;  ///< Null if there is none.
  VolumeShape volume_shape{};
};

/// Null if there is nothing to find. `casters` encloses what casts shadows, and is empty if
/// nothing does.
std::optional<OcclusionPlan> plan_occlusion(const PlacedView& camera, const Box& casters,
                                            const EnvironmentSources& sources,
                                            const Options& options);

}  // namespace diorama::render
