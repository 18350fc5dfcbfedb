#pragma once

#include <cstdint>
#include <limits>
#include <numbers>
#include <string>

#include <glm/vec3.hpp>

#include "diorama/id.hpp"
#include "diorama/metadata.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class LightType : uint8_t { directional, point, spot };

/// A light of KHR_lights_punctual. It sits at its node's origin and shines down the node's -Z.
struct Light {
  std::string name;
  LightType type = LightType::point;
  glm::vec3 color{1.0F};  ///< Linear, from 0 to 1.
  /// Lux for a directional light, candela for the others; not negative.
  float intensity = 1.0F;
  /// In metres, above 0: where its light has faded to nothing.
  float range = std::numeric_limits<float>::infinity();
  /// In radians from a spot's axis, below the outer angle: where it starts to fade.
  float inner_cone_angle = 0.0F;
  /// In radians, up to π/2: where it has faded to nothing.
  float outer_cone_angle = std::numbers::pi_v<float> / 4;
  Metadata metadata;

  friend bool operator==(const Light&, const Light&) = default;
};
using LightId = Id<Light>;

}  // namespace diorama
#pragma GCC visibility pop
