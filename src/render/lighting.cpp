#include "render/lighting.hpp"

#include <glm/trigonometric.hpp>

#include "render/environment/lighting_data.h"
#include "render/passes/light_grid/light_grid.hpp"

namespace diorama::render {

void Lighting::bind(graph::PassBuilder& pass) const {
  pass.uniforms(lighting_slot, uniforms)
      .reads({lights, light_grid})
      .samples(reflection_slot, environment.reflection, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR})
      .samples(irradiance_slot, environment.irradiance)
      .samples(albedo_table_slot, environment.albedo_table);
}

Lighting add_lighting(graph::Graph& graph, const FrameScene& scene, const FrameView& view,
                      const FrameEnvironment& environment, const Options& options) {
  const std::vector<LightData> lights = scene.lights.relative_to(view.position);
  const LightGrid grid = options.lights.clustered
                             ? make_light_grid(lights, view.data)
                             : LightGrid{lights, static_cast<uint32_t>(lights.size())};
  const float angle = glm::radians(options.environment.rotation);
  const LightingData data{.environment_turn = {std::cos(angle), std::sin(angle)},
                          .environment_intensity = options.environment.intensity,
                          .light_count = grid.everywhere_count,
                          .grid = grid.shape};
  return {.uniforms = graph.add_data("lighting", bytes_of(data)),
          .lights = graph.add_data("lights", std::as_bytes(std::span(grid.lights))),
          .light_grid = graph.add_data("light grid", std::as_bytes(std::span(grid.cells))),
          .has_lights = !grid.lights.empty(),
          .has_grid = !grid.cells.empty(),
          .environment = environment};
}

}  // namespace diorama::render
