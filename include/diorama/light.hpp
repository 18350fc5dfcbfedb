#pragma once

#include <cstdint>
#include <limits>
#include <numbers>
#include <string>

#include <glm/vec3.hpp>

#include "diorama/id.hpp"
#include "diorama/metadata.hpp"

namespace diorama {

enum class LightType : uint8_t { directional, point, spot };

/// A light of KHR_lights_punctual. It sits at its node's origin and shines down the node's -Z.
struct Light {
  std::string name;
  LightType type = LightType::point;
  glm::vec3 color{1.0F};   ///< Linear.
  float intensity = 1.0F;  ///< Lux for a directional light, candela for the others.
  float range = std::numeric_limits<float>::infinity();  ///< Where its light has faded to nothing.
  float inner_cone_angle = 0.0F;  ///< From a spot's axis to where it starts to fade.
  float outer_cone_angle = std::numbers::pi_v<float> / 4;
  Metadata metadata;

  friend bool operator==(const Light&, const Light&) = default;
};
using LightId = Id<Light>;

}  // namespace diorama
