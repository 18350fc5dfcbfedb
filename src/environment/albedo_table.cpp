#include "environment/albedo_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/geometric.hpp>

#include "environment/ggx.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

constexpr uint32_t sample_count = 233;  // A Fibonacci number, for which the lattice is most even.

/// Points of the unit square as (height, cosine of azimuth, sine of azimuth).
const std::array<glm::vec3, sample_count>& cap_points() {
  static const auto points = [] {
    std::array<glm::vec3, sample_count> result{};
    for (uint32_t i = 0; i < sample_count; ++i) {
      const glm::vec2 point = lattice_point(i, sample_count);
      const float azimuth = 2 * std::numbers::pi_v<float> * point.y;
      result[i] = {point.x, std::cos(azimuth), std::sin(azimuth)};
    }
    return result;
  }();
  return points;
}

float smith_lambda(float cosine, float alpha) {
  return 0.5F * (std::sqrt(1 + alpha * alpha * (1 / (cosine * cosine) - 1)) - 1);
}

/// As in lobes.glsl.
float sheen_lambda(float cosine, float alpha) {
  const float t = (1 - alpha) * (1 - alpha);
  const auto fit = [t](float x) {
    return std::lerp(21.5473F, 25.3245F, t) /
               (1 +
                std::lerp(3.82987F, 3.32435F, t) * std::pow(x, std::lerp(0.19823F, 0.16801F, t))) +
           std::lerp(-1.97760F, -1.27393F, t) * x + std::lerp(-4.32054F, -4.85967F, t);
  };
  return std::exp(cosine < 0.5F ? fit(cosine) : 2 * fit(0.5F) - fit(1 - cosine));
}

}  // namespace

// The lobe is wide and peaks at the horizon, so heights are sampled more densely there.
float sheen_albedo(float cosine, float roughness) {
  const float alpha = std::max(roughness * roughness, 0.005F);
  const glm::vec3 view(std::sqrt(1 - cosine * cosine), 0, cosine);
  const float view_lambda = sheen_lambda(cosine, alpha);
  float sum = 0;
  for (const glm::vec3& point : cap_points()) {
    const float z = point.x * point.x;
    const float ring = std::sqrt(1 - z * z);
    const float half = glm::normalize(view + glm::vec3(ring * point.y, ring * point.z, z)).z;
    const float density = (2 + 1 / alpha) * std::pow(std::max(1 - half * half, 0.0F), 0.5F / alpha);
    sum += 2 * point.x * density / (4 * cosine * (1 + view_lambda + sheen_lambda(z, alpha)));
  }
  return std::min(sum / static_cast<float>(sample_count), 1.0F);
}

// Samples the visible normals as Dupuy and Benyoub do, with spherical caps; every sample's weight
// then lies between 0 and 1, so few are needed.
glm::vec2 ggx_albedo(float cosine, float roughness) {
  const float alpha = std::max(roughness * roughness, 1e-4F);
  const glm::vec3 view(std::sqrt(1 - cosine * cosine), 0, cosine);
  const glm::vec3 stretch(alpha, alpha, 1);
  const glm::vec3 stretched = glm::normalize(view * stretch);
  const float view_lambda = smith_lambda(cosine, alpha);

  glm::vec2 sum(0);
  for (const glm::vec3& point : cap_points()) {
    const float z = (1 - point.x) * (1 + stretched.z) - stretched.z;
    const float ring = std::sqrt(std::max(1 - z * z, 0.0F));
    const glm::vec3 half =
        glm::normalize((glm::vec3(ring * point.y, ring * point.z, z) + stretched) * stretch);
    const float facing = glm::dot(view, half);
    const float light_cosine = 2 * facing * half.z - cosine;
    if (light_cosine <= 0) continue;
    const float unshadowed =
        (1 + view_lambda) / (1 + view_lambda + smith_lambda(light_cosine, alpha));
    const float grazing = 1 - facing;
    const float fresnel = grazing * grazing * grazing * grazing * grazing;
    sum += unshadowed * glm::vec2(1 - fresnel, fresnel);
  }
  return sum / static_cast<float>(sample_count);
}

std::vector<glm::vec4> make_albedo_table() {
  std::vector<glm::vec4> table(size_t{albedo_table_size} * albedo_table_size);
  for (uint32_t i = 0; i < table.size(); ++i) {
    const glm::vec2 uv =
        glm::vec2(i % albedo_table_size, i / albedo_table_size) / (albedo_table_size - 1.0F);
    const float cosine = std::max(uv.x * uv.x, 1e-4F);
    table[i] = {ggx_albedo(cosine, uv.y), sheen_albedo(cosine, uv.y), 0};
  }
  return table;
}

}  // namespace diorama::render
