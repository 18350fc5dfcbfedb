#pragma once

#include <optional>

#include "diorama/fog.hpp"
#include "diorama/options.hpp"
#include "plan/view/placed_view.hpp"
#include "shading/fog_data.h"

namespace diorama::render {

/// Volumetric fog, in a grid of the view's cells, or froxels.
struct FogPlan {
  glm::uvec2 columns{0};  ///< Each has `fog_slice_count` froxels.
  FogSlices slices{};     ///< Thin near the camera.
  std::vector<FogVolumeData> volumes;
  HeightFog everywhere{};
};

/// Null if there is no fog. The slices reach past all that is in `seen` and `volumes`.
std::optional<FogPlan> plan_fog(const PlacedView& view, const Box& seen,
                                const Options::Fog& options, std::span<const FogVolume> volumes);

}  // namespace diorama::render
