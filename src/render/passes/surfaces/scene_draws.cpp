#include "render/passes/surfaces/scene_draws.hpp"

#include <shaders.hpp>

#include "diorama/srgb.hpp"

namespace diorama::render {
namespace {

static_assert(static_cast<uint32_t>(DebugView::overdraw) == debug_overdraw);

gpu::GraphicsPipelineDesc specialise(gpu::GraphicsPipelineDesc pipeline, const DrawState& state,
                                     const SurfaceInputs& inputs, uint32_t pass_features) {
  const bool only_edges = (pass_features & feature_edges) != 0;
  if (state.path(inputs.draws.path) == GeometryPath::mesh) {
    pipeline.mesh = &shaders::surface_mesh;
  } else {
    pipeline.vertex = &shaders::surface_vert;
  }
  gpu::Constants shared{state.features | pass_features, state.maps,
                        static_cast<uint32_t>(inputs.options.debug.view),
                        inputs.lighting.effects()};
  if (only_edges) {
    shared = {feature_edges, 0, 0, 0};
  } else if ((pass_features & feature_depth_only) != 0 && !state.has(feature_masked)) {
    shared = {feature_depth_only | (state.features & feature_points), 0, 0, 0};
  } else if (state.has(feature_masked) && pipeline.fragment == &shaders::opaque_frag) {
    pipeline.fragment = &shaders::masked_frag;
  }
  if (inputs.lighting.effects() == 0 && pipeline.fragment->lean != nullptr)
    pipeline.fragment = pipeline.fragment->lean;
  pipeline.constants.insert(pipeline.constants.begin(), shared.begin(), shared.end());
  if (state.has(feature_points)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
  if (state.has(feature_lines)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
  return pipeline;
}

}  // namespace

graph::PassBuilder add_surface_pass(graph::Graph& graph, std::string name, const DrawLists& draws) {
  return draws.path == GeometryPath::mesh ? graph.add_mesh_pass(std::move(name))
                                          : graph.add_raster_pass(std::move(name));
}

SceneDraws::SceneDraws(graph::PassBuilder& pass, const SurfaceInputs& inputs,
                       const gpu::GraphicsPipelineDesc& pipeline, uint32_t pass_features,
                       absl::FunctionRef<bool(const DrawState&)> wanted)
    : inputs_(inputs) {
  const auto& [scene, view, draws, lighting, options] = inputs;
  pass.uniforms(view_slot, view.uniforms)
      .reads({scene.materials, scene.objects, scene.geometry.vertices, scene.geometry.contents,
              scene.geometry.clusters, draws.clusters, draws.draws})
      .use(scene.geometry.contents, graph::use::indices)
      .use(draws.commands, graph::use::indirect)
      .use(draws.draws, graph::use::indirect);
  if (draws.indices) pass.use(draws.indices, graph::use::indices);
  if (lighting.uniforms) lighting.bind(pass);

  for (uint32_t index = 0; index < scene.buckets.size(); ++index) {
    const Bucket& bucket = scene.buckets[index];
    if (bucket.object_count > 0 && wanted(bucket.state)) buckets_.push_back(index);
  }
  std::ranges::sort(buckets_, {},
                    [&](uint32_t index) { return inputs.scene.buckets[index].state; });
  if (lighting.light_count > 0) pass_features |= feature_punctual_lights;
  if (!lighting.shadow_images.empty()) pass_features |= feature_shadows;
  if (lighting.occlusion) pass_features |= feature_occlusion;
  if (lighting.has_grid) pass_features |= feature_light_grid;
  if (options.antialiasing.msaa) pass_features |= feature_multisampled;
  if (options.masks.dither) pass_features |= feature_dithered;
  for (const uint32_t index : buckets_) {
    pass.pipeline(specialise(pipeline, scene.buckets[index].state, inputs, pass_features));
  }
}

DrawSurfaces SceneDraws::constants(const graph::Commands& commands) const {
  const FrameScene& scene = inputs_.scene;
  const auto if_lit = [&](graph::BufferRef buffer) { return buffer ? commands[buffer] : 0; };
  return {.clusters = commands[inputs_.draws.clusters],
          .objects = commands[scene.objects],
          .contents = commands[scene.geometry.contents],
          .vertices = commands[scene.geometry.vertices],
          .materials = commands[scene.materials],
          .lights = if_lit(inputs_.lighting.lights),
          .light_grid = if_lit(inputs_.lighting.light_grid),
          .shadow_maps = if_lit(inputs_.lighting.shadow_maps),
          .cluster_data = commands[scene.geometry.clusters],
          .edge_color = srgb_to_linear(inputs_.options.wireframe.color),
          .point_size = inputs_.options.points.size};
}

void SceneDraws::record(graph::Commands& commands) const {
  for (size_t pipeline = 0; pipeline < buckets_.size(); ++pipeline) {
    const DrawState& state = inputs_.scene.buckets[buckets_[pipeline]].state;
    commands.bind_pipeline(pipeline);
    vkCmdSetCullMode(commands.handle(), is_two_sided(state, inputs_.draws.purpose)
                                            ? VK_CULL_MODE_NONE
                                            : VK_CULL_MODE_BACK_BIT);
    vkCmdSetFrontFace(commands.handle(),
                      state.mirrored ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    draw(commands, buckets_[pipeline]);
  }
}

void SceneDraws::draw(graph::Commands& commands, uint32_t bucket) const {
  const DrawLists& lists = inputs_.draws;
  const VkDeviceSize row = bucket * sizeof(BucketDraw);
  switch (inputs_.scene.buckets[bucket].state.path(lists.path)) {
    case GeometryPath::filtered:
      commands.bind_indices(lists.indices, VK_INDEX_TYPE_UINT32);
      return commands.draw_indexed_indirect(lists.draws, row + offsetof(BucketDraw, filtered));
    case GeometryPath::mesh:
      static_assert(offsetof(DrawSurfaces, draw) == 0);
      commands.push(commands[lists.draws] + row);
      return commands.draw_meshes_indirect(lists.draws, row + offsetof(BucketDraw, mesh_groups));
    default:
      const auto [first, most] = lists.command_ranges[bucket];
      commands.bind_indices(inputs_.scene.geometry.contents, VK_INDEX_TYPE_UINT16);
      return commands.draw_indexed_indirect(lists.commands, first, most, lists.draws,
                                            row + offsetof(BucketDraw, cluster_count));
  }
}

}  // namespace diorama::render
