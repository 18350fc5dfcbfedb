#include "render/passes/surfaces/scene_draws.hpp"

#include <array>

#include <shaders.hpp>

#include "image/color.hpp"

namespace diorama::render {
namespace {

gpu::GraphicsPipelineDesc specialise(gpu::GraphicsPipelineDesc pipeline, const DrawState& state,
                                     uint32_t pass_features) {
  const bool only_edges = (pass_features & feature_edges) != 0;
  pipeline.vertex = &shaders::surface_vert;
  pipeline.constants = {only_edges ? feature_edges : state.features | pass_features};
  pipeline.streams = vertex_streams(state.layout);
  if (state.has(feature_points)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
  if (state.has(feature_lines)) pipeline.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
  return pipeline;
}

}  // namespace

SceneDraws::SceneDraws(graph::PassBuilder& pass, const SurfaceInputs& inputs,
                       const gpu::GraphicsPipelineDesc& pipeline, uint32_t pass_features,
                       absl::FunctionRef<bool(const DrawState&)> wanted)
    : inputs_(inputs) {
  pass.uniforms(view_slot, inputs.view.uniforms)
      .reads({inputs.scene.materials})
      .use(inputs.scene.vertices, graph::use::vertices)
      .use(inputs.scene.indices, graph::use::indices)
      .use(inputs.draws.instances, graph::use::vertices)
      .use(inputs.draws.commands, graph::use::indirect)
      .use(inputs.draws.counts, graph::use::indirect);
  inputs.lighting.bind(pass);

  if (inputs.lighting.light_count > 0) pass_features |= feature_punctual_lights;
  for (uint32_t index = 0; index < inputs.scene.buckets.size(); ++index) {
    const DrawState& state = inputs.scene.buckets[index].state;
    if (!wanted(state)) continue;
    buckets_.push_back(index);
    pass.pipeline(specialise(pipeline, state, pass_features));
  }
}

DrawSurfaces SceneDraws::constants(const graph::Commands& commands) const {
  return {.materials = commands.address(inputs_.scene.materials),
          .lights = commands.address(inputs_.lighting.lights),
          .edge_color = srgb_to_linear(inputs_.options.wireframe.color),
          .point_size = inputs_.options.points.size};
}

void SceneDraws::record(graph::Commands& commands) const {
  const gpu::BufferSlice& vertices = commands.buffer(inputs_.scene.vertices);
  const gpu::BufferSlice& instances = commands.buffer(inputs_.draws.instances);
  const gpu::BufferSlice& indices = commands.buffer(inputs_.scene.indices);
  const std::array streams{vertices.handle, instances.handle};
  const std::array offsets{vertices.offset, instances.offset};
  vkCmdBindVertexBuffers(commands.handle(), 0, streams.size(), streams.data(), offsets.data());
  vkCmdBindIndexBuffer(commands.handle(), indices.handle, indices.offset, VK_INDEX_TYPE_UINT32);

  for (size_t pipeline = 0; pipeline < buckets_.size(); ++pipeline) {
    const Bucket& bucket = inputs_.scene.buckets[buckets_[pipeline]];
    commands.bind_pipeline(pipeline);
    vkCmdSetCullMode(commands.handle(),
                     bucket.state.double_sided ? VK_CULL_MODE_NONE : VK_CULL_MODE_BACK_BIT);
    vkCmdSetFrontFace(commands.handle(), bucket.state.mirrored ? VK_FRONT_FACE_CLOCKWISE
                                                               : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    commands.draw_indexed_indirect(inputs_.draws.commands, bucket.first_batch, bucket.batch_count,
                                   inputs_.draws.counts, buckets_[pipeline]);
  }
}

}  // namespace diorama::render
