#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

// The GGX distribution on the host. `alpha` is roughness squared, and the normal is +Z.

namespace diorama::render {

/// Point `index` of `count` points spread evenly over the unit square: a golden-ratio lattice.
inline glm::vec2 lattice_point(uint32_t index, uint32_t count) {
  return {(index + 0.5) / count, std::fmod(index * std::numbers::phi, 1.0)};
}

inline float ggx_density(float cosine, float alpha) {
  const float denominator = cosine * cosine * (alpha * alpha - 1) + 1;
  return alpha * alpha / (std::numbers::pi_v<float> * denominator * denominator);
}

/// A microfacet normal, with a density of `ggx_density` times its cosine.
inline glm::vec3 sample_ggx(glm::vec2 point, float alpha) {
  const float tangent_squared = alpha * alpha * point.x / (1 - point.x);
  const float cosine = 1 / std::sqrt(1 + tangent_squared);
  const float sine = std::sqrt(tangent_squared) * cosine;
  const float azimuth = 2 * std::numbers::pi_v<float> * point.y;
  return {sine * std::cos(azimuth), sine * std::sin(azimuth), cosine};
}

}  // namespace diorama::render
