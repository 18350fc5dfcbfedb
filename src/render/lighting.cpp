#include "render/lighting.hpp"

#include <glm/trigonometric.hpp>

#include "render/environment/lighting_data.h"
#include "render/passes/light_grid/light_grid.hpp"

namespace diorama::render {

void Lighting::bind(graph::PassBuilder& pass) const {
  for (const graph::ImageRef image : shadow_images) pass.samples_through_table(image);
  if (occlusion) pass.fetches(occlusion_slot, occlusion);
  pass.uniforms(lighting_slot, uniforms)
      .reads({lights, light_grid, shadow_maps})
      .samples(reflection_slot, environment.reflection, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR})
      .samples(irradiance_slot, environment.irradiance)
      .samples(albedo_table_slot, environment.albedo_table);
}

Lighting add_lighting(graph::Graph& graph, std::span<const PlacedLight> placed,
                      const FrameShadows& shadows, graph::ImageRef occlusion, const FrameView& view,
                      const FrameEnvironment& environment, const Options& options) {
  std::vector<LightData> lights;
  for (const PlacedLight& light : placed) lights.push_back(light.relative_to(view.position));
  const LightGrid grid = options.lights.clustered
                             ? make_light_grid(lights, view.data)
                             : LightGrid{lights, static_cast<uint32_t>(lights.size())};
  const float angle = glm::radians(options.environment.rotation);
  const LightingData data{.environment_turn = {std::cos(angle), std::sin(angle)},
                          .environment_intensity = options.environment.intensity,
                          .light_count = grid.everywhere_count,
                          .grid = grid.shape,
                          .shadows = {options.shadows.depth_bias, options.shadows.slope_bias,
                                      options.lod.error * view.data.pixel_size},
                          .source_tint = environment.sources.tint,
                          .occlusion_size = occlusion ? glm::vec2(graph.desc(occlusion).width,
                                                                  graph.desc(occlusion).height)
                                                      : glm::vec2(1)};
  return {.uniforms = graph.add_data("lighting", bytes_of(data)),
          .lights = graph.add_data("lights", std::as_bytes(std::span(grid.lights))),
          .light_grid = graph.add_data("light grid", std::as_bytes(std::span(grid.cells))),
          .shadow_maps = graph.add_data("shadow maps", std::as_bytes(std::span(shadows.maps))),
          .shadow_images = shadows.images,
          .light_count = static_cast<uint32_t>(grid.lights.size()),
          .has_grid = !grid.cells.empty(),
          .occlusion = occlusion,
          .environment = environment};
}

}  // namespace diorama::render
