#include "vulkan/lighting/lighting.hpp"

#include "vulkan/lighting/probe_data.h"
#include "vulkan/lighting/signals.h"

namespace diorama::render::vulkan {

void FrameShadows::bind(graph::PassBuilder& pass) const {
  for (const graph::ImageRef image : images) pass.samples_through_table(image);
  pass.reads({maps});
}

void DirectLight::bind(graph::PassBuilder& pass) const {
  shadows.bind(pass);
  if (occlusion.image) pass.fetches(occlusion_slot, occlusion.image);
  pass.uniforms(lighting_slot, uniforms)
      .reads({lights, light_grid})
      .samples(reflection_slot, environment.reflection, {.mips = VK_SAMPLER_MIPMAP_MODE_LINEAR})
      .samples(irradiance_slot, environment.irradiance)
      .samples(albedo_table_slot, environment.albedo_table);
}

DirectLight add_direct_light(const Frame& frame, const FrameShadows& shadows,
                             const FrameOcclusion& occlusion) {
  const LightPlan& light = frame.plan.light;
  LightingData data = light.data;
  data.panorama_intensity *= frame.environment.panorama_scale;
  return {.uniforms = frame.graph.add_data("lighting", bytes_of(data)),
          .lights = frame.add_array("lights", light.grid.lights),
          .light_grid = frame.add_array("light grid", light.grid.cells),
          .shadows = shadows,
          .occlusion = occlusion,
          .environment = frame.environment};
}

void ProbeBuffers::bind(graph::PassBuilder& pass) const {
  if (volume) pass.uniforms(probe_volume_slot, volume).reads({probes});
}

uint32_t Lighting::effects() const {
  const auto flag = [](bool condition, uint32_t effect) { return condition ? effect : 0; };
  const size_t count = signals.images.size();
  return flag(bool{fog}, effect_fog) | probes.effects() |
         flag(count > glossy_signal, effect_reflections) | flag(count > matte_signal, effect_rays) |
         flag(count > shadow_signal, effect_ray_shadows);
}

void Lighting::bind(graph::PassBuilder& pass) const {
  direct.bind(pass);
  probes.bind(pass);
  if (signals.guide) pass.fetches(guide_slot, signals.guide);
  for (uint32_t i = 0; i < signals.images.size(); ++i)
    pass.fetches(signals_slot + i, signals.images[i]);
  if (fog) pass.samples(fog_slot, fog);
}

}  // namespace diorama::render::vulkan
