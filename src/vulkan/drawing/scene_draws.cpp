#include "vulkan/drawing/scene_draws.hpp"

#include <shaders.hpp>

#include "diorama/srgb.hpp"

namespace diorama::render::vulkan {
namespace {

static_assert(static_cast<uint32_t>(DebugView::overdraw) == debug_overdraw);

uint32_t flags_of_pass(const Plan& plan, const DrawLists& lists, const DrawStyle& style) {
  const auto flag = [](bool condition, uint32_t bit) { return condition ? bit : 0; };
  const uint32_t flags = style.flags | flag(lists.multisampled, pass_multisampled) |
                         flag(plan.options.masks.dither, pass_dithered);
  if (style.lighting == nullptr) return flags;
  const LightPlan& light = plan.light;
  return flags | style.lighting->effects() |
         flag(!light.grid.lights.empty(), pass_punctual_lights) |
         flag(!light.grid.cells.empty(), pass_light_grid) |
         flag(!light.shadow_views.empty(), pass_shadows) |
         flag(plan.occlusion.has_value(), pass_occlusion);
}

gpu::GraphicsPipelineDesc specialise(const Plan& plan, const DrawLists& lists,
                                     const DrawStyle& style, const DrawState& state) {
  gpu::GraphicsPipelineDesc pipeline = style.pipeline;
  if (path_of(state, lists.path) == GeometryPath::mesh) {
    pipeline.mesh = &shaders::surface_mesh;
  } else {
    pipeline.vertex = &shaders::surface_vert;
  }
  const DebugView debug = style.lighting != nullptr ? plan.options.debug.view : DebugView::off;
  gpu::Constants shared{state.features, state.maps, static_cast<uint32_t>(debug),
                        flags_of_pass(plan, lists, style)};
  if ((style.flags & pass_edges) != 0) {
    shared = {0, 0, 0, pass_edges};
  } else if ((style.flags & pass_depth_only) != 0 && !state.has(feature_masked)) {
    shared = {state.features & feature_points, 0, 0, pass_depth_only};
  } else if (state.has(feature_masked) && style.masked_fragment != nullptr) {
    pipeline.fragment = style.masked_fragment;
  }
  const bool has_effects = style.lighting != nullptr && style.lighting->effects() != 0;
  if (!has_effects && pipeline.fragment->lean != nullptr)
    pipeline.fragment = pipeline.fragment->lean;
  pipeline.constants.insert(pipeline.constants.begin(), shared.begin(), shared.end());
  // A coarse fragment would give a mask blocky edges.
  pipeline.obeys_rates = state.has_faces() && !state.has(feature_masked);
  if (state.has(feature_points)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
  if (state.has(feature_lines)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
  return pipeline;
}

}  // namespace

graph::PassBuilder add_surface_pass(graph::Graph& graph, std::string name, const DrawLists& draws) {
  return draws.path == GeometryPath::mesh ? graph.add_mesh_pass(std::move(name))
                                          : graph.add_raster_pass(std::move(name));
}

SceneDraws::SceneDraws(graph::PassBuilder& pass, const Frame& frame, const FrameView& view,
                       const DrawLists& lists, const DrawStyle& style,
                       absl::FunctionRef<bool(const DrawState&)> wanted)
    : frame_(frame), lists_(lists) {
  const FrameScene& scene = frame.scene;
  pass.uniforms(view_slot, view.uniforms)
      .reads({scene.materials, scene.objects, scene.geometry.vertices, scene.geometry.contents,
              scene.geometry.clusters, lists.clusters, lists.draws})
      .use(scene.geometry.contents, graph::use::indices)
      .use(lists.commands, graph::use::indirect)
      .use(lists.draws, graph::use::indirect);
  if (lists.indices) pass.use(lists.indices, graph::use::indices);
  if (style.lighting != nullptr) {
    style.lighting->bind(pass);
    light_ = style.lighting->direct;
  }

  for (uint32_t index = 0; index < scene.buckets.size(); ++index) {
    const Bucket& bucket = scene.buckets[index];
    if (bucket.object_count > 0 && wanted(bucket.state)) buckets_.push_back(index);
  }
  std::ranges::sort(buckets_, {}, [&](uint32_t index) { return scene.buckets[index].state; });
  for (const uint32_t index : buckets_)
    pass.pipeline(specialise(frame.plan, lists, style, scene.buckets[index].state));
}

DrawSurfaces SceneDraws::constants(const graph::Commands& commands) const {
  const FrameScene& scene = frame_.scene;
  const auto if_lit = [&](graph::BufferRef buffer) { return buffer ? commands[buffer] : 0; };
  return {.clusters = commands[lists_.clusters],
          .objects = commands[scene.objects],
          .contents = commands[scene.geometry.contents],
          .vertices = commands[scene.geometry.vertices],
          .materials = commands[scene.materials],
          .lights = if_lit(light_.lights),
          .light_grid = if_lit(light_.light_grid),
          .shadow_maps = if_lit(light_.shadows.maps),
          .cluster_data = commands[scene.geometry.clusters],
          .edge_color = srgb_to_linear(frame_.plan.options.wireframe.color),
          .point_size = frame_.plan.options.points.size};
}

void SceneDraws::record(graph::Commands& commands) const {
  for (size_t pipeline = 0; pipeline < buckets_.size(); ++pipeline) {
    const DrawState& state = frame_.scene.buckets[buckets_[pipeline]].state;
    commands.bind_pipeline(pipeline);
    vkCmdSetCullMode(commands.handle(), is_two_sided(state, lists_.purpose)
                                            ? VK_CULL_MODE_NONE
                                            : VK_CULL_MODE_BACK_BIT);
    vkCmdSetFrontFace(commands.handle(),
                      state.mirrored ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    draw(commands, buckets_[pipeline]);
  }
}

void SceneDraws::draw(graph::Commands& commands, uint32_t bucket) const {
  const VkDeviceSize row = bucket * sizeof(BucketDraw);
  // Also for points and lines: after a mesh shader, the CPU driver has lost their constants.
  static_assert(offsetof(DrawSurfaces, draw) == 0);
  if (lists_.path == GeometryPath::mesh) commands.push(commands[lists_.draws] + row);
  switch (path_of(frame_.scene.buckets[bucket].state, lists_.path)) {
    case GeometryPath::filtered:
      commands.bind_indices(lists_.indices, VK_INDEX_TYPE_UINT32);
      return commands.draw_indexed_indirect(lists_.draws, row + offsetof(BucketDraw, filtered));
    case GeometryPath::mesh:
      return commands.draw_meshes_indirect(lists_.draws, row + offsetof(BucketDraw, mesh_groups));
    default:
      const auto [first, most] = lists_.command_ranges[bucket];
      commands.bind_indices(frame_.scene.geometry.contents, VK_INDEX_TYPE_UINT16);
      return commands.draw_indexed_indirect(lists_.commands, first, most, lists_.draws,
                                            row + offsetof(BucketDraw, cluster_count));
  }
}

}  // namespace diorama::render::vulkan
