#include "render/queries.hpp"

#include <shaders.hpp>

#include "render/passes/deformation/deformation.hpp"
#include "render/passes/tone_mapping/tone_mapping.hpp"

namespace diorama::render {
namespace {

/// Points, lines and thin things are found this many pixels away.
constexpr int pick_reach = 4;
constexpr int pick_size = 2 * pick_reach + 1;

/// A view of the few pixels around one of the shot's.
View narrowed(const Shot& shot, glm::vec2 pixel) {
  const auto [start, direction] = ray_through(*shot.view, {shot.width, shot.height}, pixel);
  Camera lens = shot.view->camera;
  const float share = static_cast<float>(pick_size) / static_cast<float>(shot.height);
  lens.height *= share;
  lens.vertical_angle = 2 * std::atan(std::tan(lens.vertical_angle / 2) * share);
  return {start, look_at(glm::dvec3(0), direction, shot.view->up()).orientation, lens};
}

}  // namespace

void Queries::run(const graph::Graph& graph) {
  context_.timeline.wait(executor_.submit(graph).ticket);
  context_.instance.throw_validation_messages();
}

std::optional<Hit> Queries::pick(const Scene& scene, const GpuScene& gpu_scene,
                                 const FrameRunner& runner, Shot shot, glm::vec2 pixel) {
  constexpr float least_alpha = 0.05F;
  shot.view = narrowed(shot, pixel);
  shot.width = shot.height = pick_size;
  graph::Graph graph;
  const CullingInputs inputs = runner.prepare_culling(graph, gpu_scene, shot);
  add_deformation(graph, inputs.scene);
  Readback readback;
  readback.add_data(graph, context_.resources, add_surface_data(graph, inputs, least_alpha));
  run(graph);

  std::optional<Hit> hit;
  int nearest = INT_MAX;
  for (int index = 0; index < pick_size * pick_size; ++index) {
    const glm::ivec2 offset = glm::ivec2(index % pick_size, index / pick_size) - pick_reach;
    const int apart = offset.x * offset.x + offset.y * offset.y;
    const glm::uvec2 ids = readback.ids()[index];
    if (ids.x == 0 || apart >= nearest) continue;
    nearest = apart;
    const glm::vec4 geometry = readback.geometry()[index];
    const Ray ray =
        ray_through(*shot.view, glm::uvec2(pick_size), glm::vec2(offset + pick_reach) + 0.5F);
    hit = {scene.nodes.id_at(ids.x - 1), scene.materials.id_at(ids.y - 1),
           ray.start + ray.direction * double{geometry.w}, geometry};
  }
  return hit;
}

std::vector<float> Queries::map_tones(ToneMapping curve, std::span<const float> greys) {
  if (greys.empty()) return {};
  graph::Graph graph;
  const glm::uvec2 size(greys.size(), 1);
  const FrameView view = add_view(graph, {}, size, {});
  // The lanes beyond the picture's edge load too.
  std::vector padded(greys.begin(), greys.end());
  padded.resize(greys.size() + 64);
  const graph::BufferRef values = graph.add_data("greys", std::as_bytes(std::span(padded)));
  const graph::ImageRef ramp = graph.create_image("ramp", view.target(light_format));
  graph.add_raster_pass("ramp")
      .color(ramp, graph::overwrite)
      .reads({values})
      .pipeline({&shaders::full_screen_vert, &shaders::grey_ramp_frag})
      .run([=](graph::Commands& commands) {
        commands.push(commands[values]);
        commands.draw_full_screen();
      });
  const ToneInputs inputs{.light = ramp, .counters = values};
  const graph::ImageRef mapped =
      add_tone_mapping(graph, view, inputs, {.tone = {.mapping = curve}}, PixelFormat::rgba8);
  Readback readback;
  readback.add_picture(graph, context_.resources, mapped, PixelFormat::rgba8);
  run(graph);

  const Image image = readback.image();
  std::vector<float> results(greys.size());
  for (uint32_t x = 0; x < image.width; ++x) results[x] = image.pixel(x, 0).g;
  return results;
}

}  // namespace diorama::render
