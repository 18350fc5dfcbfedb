#include "render/rays/tracing.hpp"

#include <glm/trigonometric.hpp>

namespace diorama::render {

Tracing::Tracing(graph::Graph& graph, const FrameScene& scene, const FrameStructures& structures,
                 const FrameView& view, const Lighting& lighting,
                 std::span<const PlacedLight> lights, const Options& options)
    : structures_(structures),
      objects_(scene.objects),
      vertices_(scene.geometry.vertices),
      materials_(scene.materials),
      environment_table_(lighting.environment.table),
      lights_(graph.add_data("all lights", std::as_bytes(std::span<const LightData>(
                                               relative_to(lights, view.position))))),
      light_count_(static_cast<uint32_t>(lights.size())),
      light_spread_(std::tan(glm::radians(options.shadows.light_angle))) {
  if (options.environment.intensity > 0) kinds_of_light_ |= lit_by_environment;
  if (structures.emitter_count > 0) kinds_of_light_ |= lit_by_emitters;
  if (!lights.empty()) kinds_of_light_ |= lit_by_punctual_lights;
}

graph::PassBuilder Tracing::add_pass(graph::Graph& graph, std::string name, const FrameView& view,
                                     const gpu::Shader& shader, const Lighting& lighting,
                                     const gpu::Constants& more) const {
  gpu::Constants constants{structures_.features, structures_.maps, kinds_of_light_,
                           lighting.effects() & effect_probes};
  constants.insert(constants.end(), more.begin(), more.end());
  graph::PassBuilder pass = graph.add_compute_pass(std::move(name));
  lighting.bind(pass);
  pass.uniforms(view_slot, view.uniforms)
      .samples(panorama_slot, lighting.environment.panorama, panorama_sampler)
      .use(structures_.top, graph::use::traced)
      .reads({structures_.instances, structures_.triangles, structures_.emitters, objects_,
              vertices_, materials_, environment_table_, lights_})
      .pipeline(shader, std::move(constants))
      .ends_submission();
  return pass;
}

RayInputs Tracing::constants(const graph::Commands& commands) const {
  return {.top_structure = std::bit_cast<glm::uvec2>(structures_.top_address),
          .instances = commands[structures_.instances],
          .objects = commands[objects_],
          .vertices = commands[vertices_],
          .triangles = commands[structures_.triangles],
          .materials = commands[materials_],
          .emitters = commands[structures_.emitters],
          .environment_table = commands[environment_table_],
          .lights = commands[lights_],
          .camera = structures_.camera,
          .emitter_count = structures_.emitter_count,
          .light_count = light_count_,
          .light_spread = light_spread_};
}

void for_each_band(glm::uvec2 size, absl::FunctionRef<void(uint32_t, uint32_t)> add_band) {
  constexpr uint32_t pixels_per_band = 1 << 18;
  const uint32_t height = std::max(pixels_per_band / size.x / 16, 1U) * 16;
  for (uint32_t row = 0; row < size.y; row += height) add_band(row, std::min(height, size.y - row));
}

}  // namespace diorama::render
