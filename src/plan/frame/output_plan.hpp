#pragma once

#include <optional>

#include "diorama/image.hpp"
#include "diorama/options.hpp"
#include "plan/view/placed_view.hpp"
#include "shading/output_data.h"

namespace diorama::render {

/// How light becomes a picture's pixels.
struct TonePlan {
  uint32_t curve = curve_neutral;
  glm::vec4 background{0.0F};  ///< Linear and premultiplied.
  float exposure = 1.0F;       ///< A factor.
};

/// `rgba32f` is exposed but stays linear.
TonePlan plan_tones(const Options& options, PixelFormat format);

/// Where automatic exposure stood a while ago.
struct EarlierExposure {
  float stops = 0.0F;
  double seconds_ago = 0.0;

  /// How much of it is left by now.
  float share(const Options::Tone& options) const;
};

/// The overlay's grid at a height. Null if the view is too extreme for one.
std::optional<GridData> plan_grid(const PlacedView& view, double height);

/// From an overlay's colour.
glm::vec4 premultiplied_linear(const glm::vec4& color);

}  // namespace diorama::render
