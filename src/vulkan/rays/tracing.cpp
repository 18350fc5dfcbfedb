#include "vulkan/rays/tracing.hpp"

#include <glm/trigonometric.hpp>

namespace diorama::render::vulkan {

std::optional<Tracing> add_tracing(const Frame& frame, const DirectLight& direct) {
  if (!frame.plan.has_rays()) return std::nullopt;
  return Tracing(frame, frame.lasting.get<RayScene>(frame.context).add(frame), direct);
}

Tracing::Tracing(const Frame& frame, const FrameStructures& structures, DirectLight direct)
    : frame_(frame),
      structures_(structures),
      direct_(std::move(direct)),
      lights_(frame.add_array("all lights", frame.plan.light.all)) {}

graph::PassBuilder Tracing::add_pass(std::string name, const FrameView& view,
                                     const gpu::Shader& shader, const ProbeBuffers& probes,
                                     const gpu::Constants& more) const {
  const uint32_t kinds_of_light = frame_.plan.kinds_of_light(structures_.emitter_count > 0);
  gpu::Constants constants{structures_.features, structures_.maps, kinds_of_light,
                           probes.effects()};
  constants.insert(constants.end(), more.begin(), more.end());

  const FrameScene& scene = frame_.scene;
  graph::PassBuilder pass = frame_.graph.add_compute_pass(std::move(name));
  direct_.bind(pass);
  probes.bind(pass);
  pass.uniforms(view_slot, view.uniforms)
      .samples(panorama_slot, frame_.environment.panorama, panorama_sampler)
      .use(structures_.top, graph::use::traced)
      .reads({structures_.instances, structures_.triangles, structures_.emitters, scene.objects,
              scene.geometry.vertices, scene.materials, frame_.environment.table, lights_})
      .pipeline(shader, std::move(constants))
      .ends_submission();
  return pass;
}

RayInputs Tracing::constants(const graph::Commands& commands) const {
  const Plan& plan = frame_.plan;
  return {.top_structure = std::bit_cast<glm::uvec2>(structures_.top_address),
          .instances = commands[structures_.instances],
          .objects = commands[frame_.scene.objects],
          .vertices = commands[frame_.scene.geometry.vertices],
          .triangles = commands[structures_.triangles],
          .materials = commands[frame_.scene.materials],
          .emitters = commands[structures_.emitters],
          .environment_table = commands[frame_.environment.table],
          .lights = commands[lights_],
          .camera = structures_.camera,
          .emitter_count = structures_.emitter_count,
          .light_count = static_cast<uint32_t>(plan.light.all.size()),
          .light_spread = std::tan(glm::radians(plan.options.shadows.light_angle))};
}

void for_each_band(glm::uvec2 size, absl::FunctionRef<void(uint32_t, uint32_t)> add_band) {
  constexpr uint32_t pixels_per_band = 1 << 18;
  const uint32_t height = std::max(pixels_per_band / size.x / 16, 1U) * 16;
  for (uint32_t row = 0; row < size.y; row += height) add_band(row, std::min(height, size.y - row));
}

}  // namespace diorama::render::vulkan
