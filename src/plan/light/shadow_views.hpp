#pragma once

#include <vector>

#include "diorama/options.hpp"
#include "plan/scene/light_list.hpp"
#include "plan/view/placed_view.hpp"
#include "shading/shadow_data.h"

namespace diorama::render {

/// What one shadow map shows.
struct ShadowView {
  View view;
  float reach = 0.0F;      ///< See `ShadowMapData`.
  float lod_error = 0.0F;  ///< Of its casters, in texels.
  PlacedView placed;       ///< With near and far planes that fit the scene as it is now.

  /// A lamp may sit inside its bulb, whose back faces must not block it. The sun has no inside.
  bool has_two_sided_casters() const { return placed.data.eye.w == 0; }

  /// Whether a map of one serves for the other, as long as nothing in it has changed.
  bool shows_the_same_as(const ShadowView& other) const {
    return view == other.view && placed.size() == other.placed.size() &&
           lod_error == other.lod_error;
  }
};

struct ShadowPlan {
  std::vector<PlacedLight> lights;  ///< Those given, each with its range of `views`.
  std::vector<ShadowView> views;    ///< In the order of `ShadowMapData`.
};

/// Gives shadow maps to the `options.lights` lights that matter most. Cascades cover what `camera`
/// can see of `bounds`. They keep their size as it turns and move in whole texels, so their edges
/// hold still; and they move seldom, so their maps last.
ShadowPlan plan_shadows(std::vector<PlacedLight> lights, const PlacedView& camera,
                        const Box& bounds, const Options::Shadows& options, float lod_error);

/// How shaders read its map. `entry` is the back end's number for that.
ShadowMapData describe_map(const ShadowView& drawn, const glm::dvec3& camera, uint32_t entry);

}  // namespace diorama::render
