#pragma once

#include <vector>

#include "diorama/options.hpp"
#include "render/frame_view.hpp"
#include "render/scene/light_list.hpp"

namespace diorama::render {

/// What one shadow map shows.
struct ShadowView {
  View view;
  float reach = 0.0F;  ///< See `ShadowMapData`.
};

inline uint32_t shadow_map_size(const PlacedLight& light, const Options::Shadows& options) {
  return static_cast<uint32_t>(light.data.position.w == 0 ? options.size : options.size / 2);
}

/// The views of a light's maps, in the order of `ShadowMapData`. Cascades cover what `camera` can
/// see of `bounds`. They keep their size as it turns and move in whole texels, so their edges hold
/// still; and they move seldom, so their maps last.
std::vector<ShadowView> shadow_views(const PlacedLight& light, const FrameView& camera,
                                     const Box& bounds, const Options::Shadows& options);

}  // namespace diorama::render
