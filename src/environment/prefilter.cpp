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

/// GGX's lobe for a view along the normal. What sampling its normals leaves as weight is masking.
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
    const float weight =
        light.z / (light.z + std::sqrt(std::lerp(light.z * light.z, 1.0F, alpha * alpha)));
    samples.push_back({light, weight, static_cast<uint32_t>(level)});
    total += weight;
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
/// `kernel` weighs a direction by its positive cosine, and starts with a slope of 1.
///
/// Interpolating so small a map blurs the kernel's edge, which would light a wall from straight
/// overhead. On average that adds a third of what a box of 2.4 texels would, so this is taken away.
CubeMap convolve_exactly(const CubeMap& source, uint32_t size, const auto& kernel) {
  std::vector<glm::vec4> beams(source.texels().size());
  for (size_t i = 0; i < beams.size(); ++i) beams[i] = {source.direction(i), source.solid_angle(i)};
  const float blur = 1.2F * 2 / static_cast<float>(size);
  return CubeMap(size, [&](const glm::vec3& normal) {
    glm::vec4 sum(0);
    glm::vec4 leak(0);
    glm::vec2 totals(0);
    for (size_t i = 0; i < beams.size(); ++i) {
      const float cosine = glm::dot(normal, glm::vec3(beams[i]));
      const float edge = std::max(blur - std::abs(cosine), 0.0F);
      const glm::vec2 weights =
          beams[i].w * glm::vec2(kernel(std::max(cosine, 0.0F)), edge * edge / (12 * blur));
      sum += source.texels()[i] * weights.x;
      leak += source.texels()[i] * weights.y;
      totals += weights;
    }
    float share = 1;
    for (int channel = 0; channel < 3; ++channel) {
      if (2 * share * leak[channel] > sum[channel]) share = sum[channel] / (2 * leak[channel]);
    }
    return (sum - share * leak) / (totals.x - share * totals.y);
  });
}

}  // namespace

Prefiltered prefilter(const Image& environment, const ProgressCallback& progress) {
  ProgressCounter counter(progress, "filtering the environment", reflection_levels);
  std::vector<CubeMap> source{CubeMap::from_equirectangular(environment, reflection_size)};
  const EnvironmentSources sources = mark_sources(source.front());
  while (source.back().size() > 4) source.push_back(source.back().halved());
  const auto coarse = std::ranges::find(source, 2 * irradiance_size, &CubeMap::size);

  Prefiltered result{
      {source.front()}, convolve_exactly(*coarse, irradiance_size, std::identity()), sources};
  counter.advance();
  for (uint32_t level = 1; level + 1 < reflection_levels; ++level) {
    result.reflection.push_back(convolve_lobe(source, level));
    counter.advance();
  }
  // At a roughness of 1, GGX's density is constant, and only masking shapes its lobe.
  result.reflection.push_back(convolve_exactly(*coarse, reflection_size >> (reflection_levels - 1),
                                               [](float cosine) { return cosine / (1 + cosine); }));
  counter.advance();
  return result;
}

}  // namespace diorama::render
