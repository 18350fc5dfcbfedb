#include "render/lighting.hpp"

#include <glm/trigonometric.hpp>

#include "render/environment/lighting_data.h"

namespace diorama::render {

void Lighting::bind(graph::PassBuilder& pass) const {
  pass.uniforms(lighting_slot, uniforms)
      .reads({lights})
      .samples(reflection_slot, environment.reflection, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR})
      .samples(irradiance_slot, environment.irradiance)
      .samples(albedo_table_slot, environment.albedo_table);
}

Lighting add_lighting(graph::Graph& graph, const FrameScene& scene, const FrameView& view,
                      const FrameEnvironment& environment, const Options::Environment& options) {
  const std::vector<LightData> lights = scene.lights.relative_to(view.position);
  const float angle = glm::radians(options.rotation);
  const LightingData data{.environment_turn = {std::cos(angle), std::sin(angle)},
                          .environment_intensity = options.intensity,
                          .light_count = static_cast<uint32_t>(lights.size())};
  return {.uniforms = graph.add_data("lighting", bytes_of(data)),
          .lights = graph.add_data("lights", std::as_bytes(std::span(lights))),
          .light_count = data.light_count,
          .environment = environment};
}

}  // namespace diorama::render
