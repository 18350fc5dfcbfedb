#include "environment/prefilter.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "base/progress_counter.hpp"
#include "environment/ggx.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

struct LobeSample {
  glm::vec3 direction;  // Around +Z.
  float weight;
  uint32_t level;  // Of the source: coarse enough that the samples leave no gap between them.
};

std::vector<LobeSample> sample_lobe(float roughness, uint32_t count, size_t source_levels) {
  const float alpha = roughness * roughness;
  const float texel_angle = 4 * std::numbers::pi_v<float> / (6 * reflection_size * reflection_size);
  std::vector<LobeSample> samples;
  float total = 0;
  for (uint32_t i = 0; i < count; ++i) {
    const glm::vec3 half = sample_ggx(lattice_point(i, count), alpha);
    const glm::vec3 light = 2 * half.z * half - glm::vec3(0, 0, 1);
    if (light.z <= 0) continue;
    const float sample_angle = 4 / (static_cast<float>(count) * ggx_density(half.z, alpha));
    const float level = std::clamp(std::ceil(0.5F * std::log2(sample_angle / texel_angle)), 0.0F,
                                   static_cast<float>(source_levels - 1));
    samples.push_back({light, light.z, static_cast<uint32_t>(level)});
    total += light.z;
  }
  for (LobeSample& sample : samples) sample.weight /= total;
  return samples;
}

CubeMap convolve_lobe(const std::vector<CubeMap>& source, uint32_t level) {
  const float t = static_cast<float>(level) / (reflection_levels - 1);
  // Wider lobes need more samples, and their levels have fewer texels to pay for them.
  const std::vector<LobeSample> samples =
      sample_lobe(t * (1 + t) / 2, std::min(8U << (2 * level), 2048U), source.size());
  return CubeMap(reflection_size >> level, [&](const glm::vec3& normal) {
    // No texel's centre lies on an axis, so this frame is defined everywhere.
    const glm::vec3 tangent = glm::normalize(glm::cross(glm::vec3(0, 1, 0), normal));
    const glm::vec3 bitangent = glm::cross(normal, tangent);
    glm::vec4 sum(0);
    for (const auto& [d, weight, source_level] : samples) {
      sum += weight * source[source_level].sample(d.x * tangent + d.y * bitangent + d.z * normal);
    }
    return sum;
  });
}

/// Sums over every texel of `source`, so that a small sun leaves neither noise nor ringing.
CubeMap convolve_cosine(const CubeMap& source) {
  std::vector<glm::vec3> areas(source.texels().size());
  for (size_t i = 0; i < areas.size(); ++i) areas[i] = source.direction(i) * source.solid_angle(i);
  return CubeMap(irradiance_size, [&](const glm::vec3& normal) {
    glm::vec4 sum(0);
    float total = 0;
    for (size_t i = 0; i < areas.size(); ++i) {
      const float weight = std::max(glm::dot(normal, areas[i]), 0.0F);
      sum += source.texels()[i] * weight;
      total += weight;
    }
    return sum / total;
  });
}

}  // namespace

Prefiltered prefilter(const Image& environment, const ProgressCallback& progress) {
  ProgressCounter counter(progress, "filtering the environment", reflection_levels);
  std::vector<CubeMap> source{CubeMap::from_equirectangular(environment, reflection_size)};
  const EnvironmentSources sources = mark_sources(source.front());
  while (source.back().size() > 4) source.push_back(source.back().halved());
  const auto coarse = std::ranges::find(source, 2 * irradiance_size, &CubeMap::size);

  Prefiltered result{{source.front()}, convolve_cosine(*coarse), sources};
  counter.advance();
  for (uint32_t level = 1; level < reflection_levels; ++level) {
    result.reflection.push_back(convolve_lobe(source, level));
    counter.advance();
  }
  return result;
}

}  // namespace diorama::render
