#pragma once

#include <glm/vec3.hpp>

namespace diorama {

/// The nearest floats, as doubles. Use this where the rounding error itself matters: GCC 12's
/// vectoriser wrongly cancels a conversion to float and back.
inline glm::dvec3 round_to_float(const glm::dvec3& value) {
  const auto round = [](double one) -> double {
    const volatile auto rounded = static_cast<float>(one);
    return rounded;
  };
  return {round(value.x), round(value.y), round(value.z)};
}

}  // namespace diorama
