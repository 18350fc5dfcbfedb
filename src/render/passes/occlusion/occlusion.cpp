#include "render/passes/occlusion/occlusion.hpp"

#include <glm/gtc/quaternion.hpp>
#include <shaders.hpp>

#include "render/passes/occlusion/occlusion.h"
#include "render/passes/surfaces/side_view.hpp"

namespace diorama::render {
namespace {

constexpr VkFormat occlusion_format = VK_FORMAT_R32G32_UINT;

struct ShadowedSources {
  std::vector<SourceData> sources;
  FrameShadows shadows;
};

/// A small picture is not scaled down as far, or its blur would hide all detail.
glm::uvec2 occlusion_size(glm::uvec2 picture, float scale) {
  constexpr float least_side = 256;
  const glm::vec2 size(picture);
  const float chosen = std::min(std::max(scale, least_side / std::min(size.x, size.y)), 1.0F);
  return glm::ceil(size * chosen);
}

ShadowedSources add_source_shadows(graph::Graph& graph, ShadowMaps& maps, CullingInputs camera,
                                   const EnvironmentSources& found) {
  Options::Shadows& options = camera.options.shadows;
  options.enabled = options.enabled && options.environment;
  options.size = std::max(options.size / 4, 64);
  options.lights = static_cast<int>(found.list.size());
  const glm::quat turn =
      glm::angleAxis(glm::radians(camera.options.environment.rotation), glm::vec3(0, 1, 0));
  std::vector<PlacedLight> lights;
  lights.reserve(found.list.size());
  for (const EnvironmentSource& source : found.list) {
    lights.push_back(
        {{.position = {turn * source.direction, 0}, .intensity = glm::vec3(source.power)}});
  }

  ShadowedSources result{.shadows = maps.add(graph, camera, lights)};
  for (size_t i = 0; i < lights.size(); ++i) {
    const LightData& light = lights[i].data;
    if (light.shadow_count == 0) continue;
    result.sources.push_back({light.position, found.list.at(i).spread, found.list.at(i).power,
                              light.first_shadow, light.shadow_count});
  }
  return result;
}

graph::ImageRef add_samples(graph::Graph& graph, const FrameView& view, graph::ImageRef distances,
                            const ShadowedSources& shadowed, const Options::Occlusion& options,
                            uint32_t sample) {
  const auto& [list, shadows] = shadowed;
  const graph::BufferRef sources = graph.add_data("sources", std::as_bytes(std::span(list)));
  const graph::BufferRef maps =
      graph.add_data("shadow maps", std::as_bytes(std::span(shadows.maps)));
  const float radius = options.radius / 100 * static_cast<float>(view.data.resolution.y);
  const graph::ImageRef noisy =
      graph.create_image("noisy occlusion", view.target(occlusion_format));

  graph::PassBuilder pass = graph.add_raster_pass("occlusion");
  for (const graph::ImageRef image : shadows.images) pass.samples_through_table(image);
  pass.color(noisy, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, distances)
      .reads({sources, maps})
      .pipeline({&shaders::full_screen_vert,
                 &shaders::find_occlusion_frag,
                 {options.enabled ? 1U : 0U, static_cast<uint32_t>(list.size())}})
      .run([=](graph::Commands& commands) {
        commands.push(
            FindOcclusion{commands[sources], commands[maps], spread_point(sample), radius});
        commands.draw_full_screen();
      });
  return noisy;
}

graph::ImageRef add_occlusion_blur(graph::Graph& graph, const FrameView& view,
                                   graph::ImageRef noisy, glm::ivec2 way) {
  const graph::ImageRef blurred = graph.create_image("occlusion", view.target(occlusion_format));
  graph.add_raster_pass("blur occlusion")
      .color(blurred, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, noisy)
      .pipeline({&shaders::full_screen_vert, &shaders::blur_occlusion_frag})
      .run([=](graph::Commands& commands) {
        commands.push(way);
        commands.draw_full_screen();
      });
  return blurred;
}

}  // namespace

graph::ImageRef AmbientOcclusion::add(graph::Graph& graph, const CullingInputs& camera,
                                      const FrameEnvironment& environment, uint32_t sample) {
  const Options& options = camera.options;
  const auto is_lit = [](const DrawState& state) { return !state.has(feature_unlit); };
  if (options.rays.enabled || options.trace.enabled ||
      options.wireframe.mode == WireframeMode::only || options.environment.intensity == 0 ||
      !(options.shadows.ground || camera.scene.has_objects(is_lit))) {
    return {};
  }
  const ShadowedSources sources =
      add_source_shadows(graph, source_maps_, camera, environment.sources);
  if (!options.occlusion.enabled && sources.sources.empty()) return {};

  const glm::uvec2 size = occlusion_size(camera.view.data.resolution, options.occlusion.scale);
  const CullingInputs inputs = camera.through(resized(graph, camera.view, size));
  const graph::ImageRef noisy = add_samples(graph, inputs.view, add_distances(graph, inputs),
                                            sources, options.occlusion, sample);
  return add_occlusion_blur(graph, inputs.view,
                            add_occlusion_blur(graph, inputs.view, noisy, {1, 0}), {0, 1});
}

graph::ImageRef AmbientOcclusion::add_distances(graph::Graph& graph, CullingInputs inputs) {
  const FrameView& view = inputs.view;
  if (inputs.pyramid) inputs.pyramid = pyramid_.import(graph, context_.resources, view);
  inputs.purpose = Purpose::depth;
  const graph::ImageRef depth =
      graph.create_image("small depth", view.target(VK_FORMAT_D32_SFLOAT));
  add_side_view(graph, "occluders", inputs, {depth});

  const graph::ImageRef distances =
      graph.create_image("distances", view.target(VK_FORMAT_R32_SFLOAT));
  const float ground_height = inputs.scene.ground_above(view.position);
  graph.add_raster_pass("occlusion")
      .color(distances, graph::overwrite)
      .uniforms(view_slot, view.uniforms)
      .fetches(0, depth)
      .pipeline({&shaders::full_screen_vert,
                 &shaders::find_distances_frag,
                 {inputs.options.shadows.ground ? 1U : 0U}})
      .run([=](graph::Commands& commands) {
        commands.push(ground_height);
        commands.draw_full_screen();
      });
  return distances;
}

void AmbientOcclusion::forget() {
  pyramid_.forget();
  source_maps_.forget();
}

}  // namespace diorama::render
