#pragma once

#include <cstdint>

#include "diorama/math.hpp"

namespace diorama {

enum class FogShape : uint8_t { box, sphere };

/// Fog in one place. It adds to that of the `fog` options and of other volumes.
struct FogVolume {
  FogShape shape = FogShape::box;
  Transform transform;    ///< Places a shape that reaches from -1 to 1 along each axis.
  float density = 1.0F;   ///< A way of length d through it passes exp(-density * d) of the light.
  glm::vec3 color{1.0F};  ///< Linear: the share of the stopped light that it scatters.
  float softness = 0.0F;  ///< It thins out over this share of the way from its edge to its centre.

  friend bool operator==(const FogVolume&, const FogVolume&) = default;
};

}  // namespace diorama
