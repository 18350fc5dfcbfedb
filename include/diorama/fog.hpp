#pragma once

#include <cstdint>

#include "diorama/math.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class FogShape : uint8_t { box, sphere };

/// Fog in one place. It adds to that of the `fog` options and of other volumes.
struct FogVolume {
  FogShape shape = FogShape::box;
  Transform transform;  ///< Places a shape that reaches from -1 to 1 along each axis.
  /// Per metre, not negative: d metres pass exp(-density * d) of the light.
  float density = 1.0F;
  /// Linear, from 0 to 1: the share of the stopped light that it scatters.
  glm::vec3 color{1.0F};
  /// From 0 to 1: it thins out over this share of the way from its edge to its centre.
  float softness = 0.0F;

  friend bool operator==(const FogVolume&, const FogVolume&) = default;
};

}  // namespace diorama
#pragma GCC visibility pop
