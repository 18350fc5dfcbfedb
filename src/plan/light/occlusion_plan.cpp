#include "plan/light/occlusion_plan.hpp"

#include "plan/environment/environment.hpp"

namespace diorama::render {
namespace {

/// A small picture is not scaled down as far, or its blur would hide all detail.
glm::uvec2 occlusion_size(glm::uvec2 picture, float scale) {
  constexpr float least_side = 256;
  const glm::vec2 size(picture);
  const float chosen = std::min(std::max(scale, least_side / std::min(size.x, size.y)), 1.0F);
  return glm::ceil(size * chosen);
}

ShadowPlan plan_source_shadows(const PlacedView& camera, const Box& casters,
                               const EnvironmentSources& sources, const Options& options) {
  const glm::quat turn = environment_turn(options.environment);
  std::vector<PlacedLight> lights;
  lights.reserve(sources.list.size());
  for (const EnvironmentSource& source : sources.list) {
    lights.push_back(
        {{.position = {turn * source.direction, 0}, .intensity = glm::vec3(source.power)}});
  }
  // These shadows are soft, so small maps do.
  const Options::Shadows maps{.enabled = options.shadows.enabled && options.shadows.environment,
                              .size = std::max(options.shadows.size / 4, 64),
                              .cascades = options.shadows.cascades,
                              .lights = static_cast<int>(sources.list.size())};
  return plan_shadows(std::move(lights), camera, casters, maps, options.lod.error);
}

}  // namespace

std::optional<OcclusionPlan> plan_occlusion(const PlacedView& camera, const Box& casters,
                                            const EnvironmentSources& sources,
                                            const Options& options) {
  ShadowPlan shadows = plan_source_shadows(camera, casters, sources, options);
  if (!options.occlusion.enabled && shadows.views.empty()) return std::nullopt;
  const glm::uvec2 size = occlusion_size(camera.size(), options.occlusion.scale);
  OcclusionPlan plan{.view = resized(camera, size),
                     .has_horizons = options.occlusion.enabled,
                     .radius = options.occlusion.radius / 100 * static_cast<float>(size.y),
                     .shadow_views = std::move(shadows.views)};
  for (size_t i = 0; i < shadows.lights.size(); ++i) {
    const LightData& light = shadows.lights[i].data;
    if (light.shadow_count == 0) continue;
    plan.sources.push_back({light.position, sources.list.at(i).spread, sources.list.at(i).power,
                            light.first_shadow, light.shadow_count});
  }
  return plan;
}

}  // namespace diorama::render
