#pragma once

#include <array>

#include "environment/cube_map.hpp"

namespace diorama::render {

/// A bright patch of an environment, such as the sun, a window or a lamp.
struct EnvironmentSource {
  glm::vec3 direction{0.0F};
  float spread = 0.0F;  ///< The tangent of its angular radius.
  float power = 0.0F;   ///< Its brightness times its solid angle; 0 if there is no such source.
};

struct EnvironmentSources {
  std::array<EnvironmentSource, 3> list;  ///< The brightest first.
  glm::vec3 tint{0.0F};                   ///< Their colour, with a brightness of 1.
};

/// Finds the patches of `radiance` that stand well above its mean and give a good share of its
/// light. Sets each texel's alpha to the brightness that they contribute there.
EnvironmentSources mark_sources(CubeMap& radiance);

}  // namespace diorama::render
