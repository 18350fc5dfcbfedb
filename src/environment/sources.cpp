#include "environment/sources.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

namespace diorama::render {
namespace {

constexpr float source_cone_cosine = 0.8F;
constexpr float least_share = 0.06F;
constexpr float threshold_over_mean = 1.5F;

float brightness(const glm::vec3& color) { return (color.r + color.g + color.b) / 3; }

/// Light from one direction, in excess of the threshold.
struct Beam {
  glm::vec3 direction;
  glm::vec3 color;
};

struct BeamSum {
  BeamSum(std::span<const Beam> beams, const glm::vec3& axis) {
    for (const Beam& beam : beams) {
      if (glm::dot(beam.direction, axis) < source_cone_cosine) continue;
      color += beam.color;
      moment += beam.direction * brightness(beam.color);
    }
  }

  glm::vec3 color{0.0F};
  glm::vec3 moment{0.0F};
};

/// The axis of the cone that holds the most light, found by mean shift from the best of a few.
glm::vec3 brightest_axis(std::span<const Beam> beams) {
  glm::vec3 moment(0);
  for (size_t i = 0; i < beams.size(); i += 1 + beams.size() / 128) {
    const glm::vec3 found = BeamSum(beams, beams[i].direction).moment;
    if (glm::length(found) > glm::length(moment)) moment = found;
  }
  const auto strongest =
      std::ranges::max_element(beams, {}, [](const Beam& beam) { return brightness(beam.color); });
  const glm::vec3 around_strongest = BeamSum(beams, strongest->direction).moment;
  if (glm::length(around_strongest) >= glm::length(moment)) moment = around_strongest;
  for (int step = 0; step < 4; ++step) moment = BeamSum(beams, glm::normalize(moment)).moment;
  return glm::normalize(moment);
}

EnvironmentSource describe_source(const BeamSum& sum) {
  const float power = brightness(sum.color);
  // The mean direction over an even cap has the length (1 + cos(radius)) / 2.
  const float cosine =
      std::clamp(2 * glm::length(sum.moment) / power - 1, source_cone_cosine, 1.0F);
  return {glm::normalize(sum.moment), std::sqrt(1 - cosine * cosine) / cosine, power};
}

}  // namespace

EnvironmentSources mark_sources(CubeMap& radiance) {
  CubeMap coarse = radiance.halved();
  while (coarse.size() > 64) coarse = coarse.halved();
  float total = 0;
  for (size_t i = 0; i < coarse.texels().size(); ++i)
    total += brightness(coarse.texels()[i]) * coarse.solid_angle(i);
  const float threshold = threshold_over_mean * total / (4 * std::numbers::pi_v<float>);
  const auto excess = [&](const glm::vec3& color) {
    return brightness(color) > threshold ? color * (1 - threshold / brightness(color))
                                         : glm::vec3();
  };

  std::vector<Beam> beams;
  for (size_t i = 0; i < coarse.texels().size(); ++i) {
    const glm::vec3 color = excess(coarse.texels()[i]) * coarse.solid_angle(i);
    if (brightness(color) > 1e-7F * total + 1e-12F) beams.push_back({coarse.direction(i), color});
  }

  EnvironmentSources sources;
  std::vector<glm::vec3> axes;
  while (axes.size() < sources.list.size() && !beams.empty()) {
    const glm::vec3 axis = brightest_axis(beams);
    const BeamSum sum(beams, axis);
    if (brightness(sum.color) < least_share * total) break;
    sources.list.at(axes.size()) = describe_source(sum);
    sources.tint += sum.color;
    axes.push_back(axis);
    std::erase_if(beams, [&](const Beam& beam) {
      return glm::dot(beam.direction, axis) >= source_cone_cosine;
    });
  }
  if (!axes.empty()) sources.tint /= brightness(sources.tint);

  for (size_t i = 0; i < radiance.texels().size(); ++i) {
    glm::vec4& texel = radiance.texels()[i];
    const auto holds = [&](const glm::vec3& axis) {
      return glm::dot(radiance.direction(i), axis) >= source_cone_cosine;
    };
    texel.a = brightness(excess(texel));
    if (texel.a > 0 && std::ranges::none_of(axes, holds)) texel.a = 0;
  }
  return sources;
}

}  // namespace diorama::render
