#include "render/passes/culling/culling.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "render/passes/culling/cpu_culling.hpp"
#include "render/passes/culling/culling.h"
#include "render/passes/fill.hpp"

namespace diorama::render {
namespace {

using graph::BufferRef;
using graph::Commands;
using graph::Graph;

static_assert(sizeof(DrawCommand) == sizeof(VkDrawIndexedIndirectCommand));

uint32_t word_count(uint32_t items) { return items / 32 + 1; }

struct Ranked {
  BufferRef words;
  BufferRef ranks;

  RankedBits addresses(const Commands& commands) const {
    return {commands.address(words), commands.address(ranks)};
  }
};

BufferRef add_cleared_bits(Graph& graph, const std::string& name, uint32_t items) {
  return add_filled_buffer(graph, name, word_count(items) * sizeof(uint32_t), 0);
}

Ranked add_ranking(Graph& graph, const std::string& name, BufferRef words, uint32_t items) {
  const Ranked bits{words,
                    graph.create_buffer(name + " ranks", word_count(items) * sizeof(uint32_t))};
  graph.add_compute_pass("rank " + name)
      .reads({bits.words})
      .writes({bits.ranks})
      .pipeline(shaders::rank_bits_comp)
      .run([=](Commands& commands) {
        commands.push(RankBits{bits.addresses(commands), word_count(items)});
        commands.dispatch_list(1);
      });
  return bits;
}

BufferRef add_visible_objects(Graph& graph, const FrameScene& scene, const FrameView& view,
                              CullingMode mode) {
  if (mode != CullingMode::gpu) {
    std::vector<uint32_t> words(word_count(scene.object_count), UINT32_MAX);
    if (mode == CullingMode::cpu) cull_boxes(scene.host_boxes, view.data.frustum, words);
    return graph.add_data("visible objects", std::as_bytes(std::span(words)));
  }
  const BufferRef visible = add_cleared_bits(graph, "visible objects", scene.object_count);
  graph.add_compute_pass("cull objects")
      .uniforms(view_slot, view.uniforms)
      .reads({scene.boxes})
      .updates({visible})
      .pipeline(shaders::cull_objects_comp)
      .run([=](Commands& commands) {
        commands.push(CullObjects{commands.address(scene.boxes), commands.address(visible),
                                  scene.object_count});
        commands.dispatch_list(scene.object_count);
      });
  return visible;
}

/// Returns a bit for each batch that has an instance.
BufferRef add_instances(Graph& graph, const FrameScene& scene, const FrameView& view,
                        const Ranked& visible, BufferRef instances) {
  const BufferRef drawn = add_cleared_bits(graph, "drawn batches", scene.batch_count);
  graph.add_compute_pass("write instances")
      .uniforms(view_slot, view.uniforms)
      .reads({visible.words, visible.ranks, scene.objects, scene.batches})
      .writes({instances})
      .updates({drawn})
      .pipeline(shaders::write_instances_comp)
      .run([=](Commands& commands) {
        commands.push(WriteInstances{visible.addresses(commands), commands.address(scene.objects),
                                     commands.address(scene.batches), commands.address(instances),
                                     commands.address(drawn), scene.object_count});
        commands.dispatch_list(scene.object_count);
      });
  return drawn;
}

}  // namespace

DrawLists add_culling(Graph& graph, const FrameScene& scene, const FrameView& view,
                      BufferRef counters, const Options::Culling& options) {
  // Each list has room for everything, so none can overflow.
  const DrawLists lists{
      .instances = graph.create_buffer("instances", scene.object_count * sizeof(InstanceData)),
      .commands = graph.create_buffer("draw commands", scene.batch_count * sizeof(DrawCommand)),
      .counts = graph.create_buffer("draw counts", scene.buckets.size() * sizeof(uint32_t))};

  const Ranked visible = add_ranking(
      graph, "objects", add_visible_objects(graph, scene, view, options.mode), scene.object_count);
  const Ranked drawn =
      add_ranking(graph, "batches", add_instances(graph, scene, view, visible, lists.instances),
                  scene.batch_count);
  graph.add_compute_pass("write draws")
      .reads({visible.words, visible.ranks, drawn.words, drawn.ranks, scene.batches})
      .writes({lists.commands, lists.counts})
      .updates({counters})
      .pipeline(shaders::write_draws_comp)
      .run([=](Commands& commands) {
        commands.push(WriteDraws{visible.addresses(commands), drawn.addresses(commands),
                                 commands.address(scene.batches), commands.address(lists.commands),
                                 commands.address(lists.counts), commands.address(counters),
                                 scene.batch_count});
        commands.dispatch_list(scene.batch_count);
      });
  return lists;
}

}  // namespace diorama::render
