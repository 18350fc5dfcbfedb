#include "render/lighting.hpp"

#include <glm/trigonometric.hpp>

#include "render/passes/light_grid/light_grid.hpp"
#include "render/passes/probes/probes.h"
#include "render/passes/ray_effects/ray_effects.h"

namespace diorama::render {

uint32_t Lighting::effects() const {
  const auto flag = [](bool condition, uint32_t effect) { return condition ? effect : 0; };
  return flag(bool{fog}, effect_fog) | flag(bool{probes.volume}, effect_probes) |
         flag(signals.size() > glossy_signal, effect_reflections) |
         flag(signals.size() > matte_signal, effect_rays) |
         flag(signals.size() > shadow_signal, effect_ray_shadows);
}

void Lighting::bind(graph::PassBuilder& pass) const {
  for (const graph::ImageRef image : shadow_images) pass.samples_through_table(image);
  if (occlusion) pass.fetches(occlusion_slot, occlusion);
  if (probes.volume) pass.uniforms(probe_volume_slot, probes.volume).reads({probes.probes});
  if (guide) pass.fetches(guide_slot, guide);
  for (uint32_t i = 0; i < signals.size(); ++i) pass.fetches(signals_slot + i, signals[i]);
  if (fog) pass.samples(fog_slot, fog);
  pass.uniforms(lighting_slot, uniforms)
      .reads({lights, light_grid, shadow_maps})
      .samples(reflection_slot, environment.reflection, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR})
      .samples(irradiance_slot, environment.irradiance)
      .samples(albedo_table_slot, environment.albedo_table);
}

// A small picture is cheap anyway, and scaling it down would lose what detail it has.
glm::uvec2 guide_size(glm::uvec2 picture, const Options::Rays& options) {
  constexpr float least_texels = 1 << 18;
  const glm::vec2 size(picture);
  return glm::ceil(
      size * std::min(std::max(options.scale, std::sqrt(least_texels / (size.x * size.y))), 1.0F));
}

Lighting add_lighting(graph::Graph& graph, const LightingInputs& inputs, const FrameView& view,
                      const Options& options) {
  const auto& [placed, shadows, occlusion, environment, fog_slices, jitter, guide_jitter] = inputs;
  const std::vector<LightData> lights = relative_to(placed, view.position);
  const glm::vec2 size(view.data.resolution);
  const glm::vec2 pixels_per_guide = size / glm::vec2(guide_size(size, options.rays));
  const LightGrid grid = options.lights.clustered
                             ? make_light_grid(lights, view.data)
                             : LightGrid{lights, static_cast<uint32_t>(lights.size())};
  const float angle = glm::radians(options.environment.rotation);
  const LightingData data{
      .environment_turn = {std::cos(angle), std::sin(angle)},
      .environment_intensity = options.environment.intensity,
      .light_count = grid.everywhere_count,
      .grid = grid.shape,
      .shadows = {options.shadows.depth_bias, options.shadows.slope_bias,
                  options.lod.error * view.data.pixel_size},
      .source_tint = environment.sources.tint,
      .occlusion_size = occlusion
                            ? glm::vec2(graph.desc(occlusion).width, graph.desc(occlusion).height)
                            : glm::vec2(1),
      .last_pixel = size - 1.0F,
      .guide_shift = jitter - guide_jitter * pixels_per_guide,
      .pixels_per_guide = pixels_per_guide,
      .fog = fog_slices,
      .panorama_intensity = options.environment.intensity * environment.panorama_scale};
  return {.uniforms = graph.add_data("lighting", bytes_of(data)),
          .lights = graph.add_data("lights", std::as_bytes(std::span(grid.lights))),
          .light_grid = graph.add_data("light grid", std::as_bytes(std::span(grid.cells))),
          .shadow_maps = graph.add_data("shadow maps", std::as_bytes(std::span(shadows.maps))),
          .shadow_images = shadows.images,
          .light_count = static_cast<uint32_t>(grid.lights.size()),
          .has_grid = !grid.cells.empty(),
          .occlusion = occlusion,
          .environment = environment,
          .fog_slices = fog_slices};
}

}  // namespace diorama::render
