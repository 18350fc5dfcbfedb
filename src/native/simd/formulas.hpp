#pragma once

#include "native/simd/rows.hpp"
#include "shading/frame_data.h"
#include "shading/lighting_data.h"
#include "shading/output_data.h"
#include "shading/scene_data.h"
#include "shading/splat_data.h"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// The shared formulas that need no context, compiled for lanes.
#include "shading/coverage.h"
#include "shading/debug_colors.h"
#include "shading/directions.h"
#include "shading/face.h"
#include "shading/fog.h"
#include "shading/frames.h"
#include "shading/grid.h"
#include "shading/guide.h"
#include "shading/occlusion.h"
#include "shading/path_means.h"
#include "shading/random.h"
#include "shading/splats.h"
#include "shading/thin_film.h"
#include "shading/tone_curves.h"

/// Which of a directional light's maps holds `position`.
HWY_INLINE Uint choose_cascade(std::span<const ShadowMapData> maps, const Vec3& position) {
  const Float distance = length(position);
  Uint map = 0U;
  for (const ShadowMapData& nearer : maps.first(maps.size() - 1))
    map += select(distance > nearer.reach, Uint(1U), Uint(0U));
  return map;
}

/// The base of every class that works in a view.
struct InView {
  const ViewData& view;

#include "shading/view.h"
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
