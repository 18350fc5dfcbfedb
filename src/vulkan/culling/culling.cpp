#include "vulkan/culling/culling.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/culling/cpu_culling.hpp"
#include "vulkan/frame/fill.hpp"
#include "vulkan/prefix_sum/prefix_sum.hpp"

namespace diorama::render::vulkan {

using graph::BufferRef;
using graph::Commands;

static_assert(sizeof(DrawCommand) == sizeof(VkDrawIndexedIndirectCommand));

/// The lists of one phase, each of which expands into the next.
struct Culling::Phase {
  bool is_late = false;
  BufferRef uniforms;
  BufferRef order;
  BufferRef run_list;
  BufferRef runs;
  BufferRef run_places;
  BufferRef drawn_list;
  BufferRef triangle_places;
  DrawLists lists;

  Places places(const Commands& commands) const {
    return {commands[order], commands[run_list], commands[run_places], commands[drawn_list]};
  }
};

CullingView main_view(const Frame& frame) {
  const Plan& plan = frame.plan;
  return {
      .view = plan.culling_view ? add_view(frame.graph, *plan.culling_view) : frame.jittered_view,
      .counters = frame.feedback.counters,
      .multisampled = plan.options.antialiasing.msaa,
      .pyramid = frame.lasting.get<DepthPyramid>().import(frame, plan.view)};
}

Culling::Culling(const Frame& frame, const CullingView& target)
    : frame_(frame),
      graph_(frame.graph),
      target_(target),
      table_(frame.scene.buckets, frame.path, target.purpose, frame.plan.options,
             frame.capacities.clusters),
      buckets_(frame.add_array("buckets", table_.rows)),
      pyramid_(target.pyramid ? target.pyramid->texels : graph_.add_data("no pyramid", {})),
      block_states_(graph_.create_array<BlockState>("block states", frame.scene.block_count)),
      object_states_(graph_.create_array<ObjectState>("object states",
                                                      frame.scene.block_count * objects_per_block)),
      early_runs_(graph_.add_data("no runs", {})) {}

uint32_t Culling::first_kind() const {
  if (frame_.plan.options.culling.mode == CullingMode::none) return phase_keep_all;
  if (!target_.pyramid) return phase_only;
  return target_.pyramid->earlier_clip_from_world ? phase_predict : phase_guess;
}

void Culling::add_survey() { add_choice_of_clusters(first_kind()); }

DrawLists Culling::add_first_phase() { return add_phase(first_kind()); }

DrawLists Culling::add_second_phase(graph::ImageRef depth) {
  add_depth_pyramid(graph_, depth, pyramid_);
  return add_phase(phase_late);
}

Culling::Phase Culling::add_choice_of_clusters(uint32_t kind) {
  CullingData data = describe_culling(frame_, target_.view, target_.multisampled);
  data.phase = kind;
  if (!target_.only.empty()) data.host_culled = 1;
  if (kind == phase_predict)
    data.earlier_clip_from_world = *target_.pyramid->earlier_clip_from_world;
  Phase phase{.is_late = kind == phase_late,
              .uniforms = graph_.add_data("culling", bytes_of(data)),
              .lists = {frame_.path, target_.purpose, target_.multisampled}};
  add_object_culling(phase);
  add_run_list(phase);
  add_cluster_culling(phase);
  return phase;
}

DrawLists Culling::add_phase(uint32_t kind) {
  Phase phase = add_choice_of_clusters(kind);
  add_cluster_list(phase);
  add_triangle_filter(phase);
  add_bucket_draws(phase);
  early_runs_ = phase.runs;
  return phase.lists;
}

void Culling::add_object_culling(Phase& phase) {
  const FrameScene& scene = frame_.scene;
  std::vector<uint32_t> words;
  if (!target_.only.empty()) {
    words.assign(target_.only.begin(), target_.only.end());
  } else if (frame_.plan.options.culling.mode == CullingMode::cpu) {
    words.resize(scene.block_count);
    if (!phase.is_late)
      cull_boxes(frame_.plan.scene.objects().boxes().elements(), target_.view.data.frustum, words);
  }
  const BufferRef host_visible = frame_.add_array("visible objects", words);
  phase.order =
      add_filled_buffer(graph_, "order table", (table_.cell_count + 1) * sizeof(uint32_t), 0);

  const BufferRef counters = target_.counters;
  graph::PassBuilder pass = graph_.add_compute_pass("cull objects");
  phase.is_late ? pass.updates({block_states_, object_states_})
                : pass.writes({block_states_, object_states_});
  pass.uniforms(view_slot, target_.view.uniforms)
      .uniforms(culling_slot, phase.uniforms)
      .reads({scene.blocks, scene.boxes, scene.objects, scene.geometry.clusters, buckets_, pyramid_,
              host_visible})
      .updates({phase.order, counters})
      .pipeline(shaders::cull_objects_comp)
      .run([=, *this](Commands& commands) {
        commands.push(CullObjects{commands[scene.blocks], commands[scene.boxes],
                                  commands[scene.objects], commands[scene.geometry.clusters],
                                  commands[buckets_], commands[pyramid_], commands[host_visible],
                                  commands[block_states_], commands[object_states_],
                                  commands[phase.order], commands[counters], scene.block_count});
        commands.dispatch_list(scene.block_count);
      });
}

void Culling::add_run_list(Phase& phase) {
  const FrameScene& scene = frame_.scene;
  const uint32_t capacity = frame_.capacities.runs;
  const BufferRef cells =
      graph_.add_data("cell count", bytes_of(ListSize{.count = table_.cell_count}));
  phase.run_list = add_prefix_sum(
      graph_, {phase.order, cells, capacity, target_.counters, offsetof(Counters, runs_needed)});
  phase.runs = graph_.create_array<ClusterRun>("runs", capacity);

  constexpr uint32_t runs_per_thread = 1024;
  const uint32_t threads = divide_up(table_.most_runs, runs_per_thread);
  graph_.add_compute_pass("list runs")
      .reads({scene.objects, block_states_, phase.order, early_runs_})
      .updates({object_states_})
      .writes({phase.runs})
      .pipeline(shaders::write_runs_comp)
      .run([=, *this](Commands& commands) {
        commands.push(WriteRuns{commands[scene.objects], commands[block_states_],
                                commands[object_states_], commands[phase.order],
                                commands[early_runs_], commands[phase.runs], scene.block_count,
                                threads, capacity, phase.is_late ? 1U : 0U});
        commands.dispatch_list(scene.block_count * threads);
      });
}

void Culling::add_cluster_culling(Phase& phase) {
  const FrameScene& scene = frame_.scene;
  const BufferRef demand = target_.counters;
  phase.run_places = graph_.create_array<uint32_t>("places of runs", frame_.capacities.runs + 1);
  graph_.add_compute_pass("cull clusters")
      .uniforms(view_slot, target_.view.uniforms)
      .uniforms(culling_slot, phase.uniforms)
      .over(phase.run_list)
      .reads({scene.blocks, scene.objects, scene.geometry.clusters, buckets_, pyramid_})
      .updates({phase.runs, block_states_, demand})
      .writes({phase.run_places})
      .pipeline(shaders::cull_clusters_comp)
      .run([=, *this](Commands& commands) {
        commands.push(CullClusters{
            commands[scene.blocks], commands[scene.objects], commands[scene.geometry.clusters],
            commands[buckets_], commands[pyramid_], commands[phase.run_list], commands[phase.runs],
            commands[phase.run_places], commands[block_states_],
            commands[demand] + frame_.feedback.layout.texture_demand()});
        commands.dispatch_indirect(phase.run_list);
      });
}

void Culling::add_cluster_list(Phase& phase) {
  const FrameScene& scene = frame_.scene;
  const BufferRef counters = target_.counters;
  const uint32_t capacity = frame_.capacities.clusters;
  phase.drawn_list = add_prefix_sum(graph_, {phase.run_places, phase.run_list, capacity, counters,
                                             offsetof(Counters, clusters_needed)});
  DrawLists& lists = phase.lists;
  lists.clusters = graph_.create_array<DrawnCluster>("drawn clusters", capacity);
  const bool is_side = counters.index == frame_.feedback.side_counters.index;
  lists.commands = graph_.create_array<DrawCommand>("draw commands", table_.command_count);
  for (size_t i = 0; i < table_.rows.size(); ++i) {
    const uint64_t most =
        std::min<uint64_t>(scene.buckets[i].cluster_count, frame_.draw_limits.of(i, is_side));
    lists.command_ranges.emplace_back(table_.rows[i].first_command,
                                      std::min<uint64_t>(most, capacity));
  }
  graph_.add_compute_pass("list clusters")
      .over(phase.run_list)
      .reads({phase.order, phase.run_places, phase.drawn_list, scene.blocks,
              scene.geometry.clusters, buckets_, phase.runs})
      .writes({lists.clusters, lists.commands})
      .updates({counters})
      .pipeline(shaders::write_clusters_comp)
      .run([=, *this](Commands& commands) {
        commands.push(WriteClusters{phase.places(commands), commands[scene.blocks],
                                    commands[scene.geometry.clusters], commands[buckets_],
                                    commands[phase.runs], commands[lists.clusters],
                                    commands[lists.commands], commands[counters]});
        commands.dispatch_indirect(phase.run_list);
      });
}

void Culling::add_triangle_filter(Phase& phase) {
  if (frame_.path != GeometryPath::filtered) {
    phase.triangle_places = graph_.add_data("no triangles", {});
    return;
  }
  const FrameScene& scene = frame_.scene;
  const auto [runs, clusters, capacity] = frame_.capacities;
  const BufferRef drawn = phase.lists.clusters;
  const BufferRef masks = graph_.create_array<TriangleMask>("triangle masks", clusters);
  phase.triangle_places = graph_.create_array<uint32_t>("places of clusters", clusters + 1);
  const uint32_t samples = target_.multisampled ? 4 : 1;
  const glm::uvec2 size = target_.view.data.resolution;
  if (!phase.is_late) {
    small_depths_ = add_filled_buffer(graph_, "small triangles' depth",
                                      sizeof(float) * samples * size.x * size.y, 0);
  }
  for (const uint32_t step : {0U, 1U}) {
    graph::PassBuilder pass =
        graph_.add_compute_pass(step == 0 ? "filter triangles" : "hide small triangles");
    step == 0 ? pass.writes({masks, phase.triangle_places})
              : pass.updates({masks, phase.triangle_places});
    pass.uniforms(view_slot, target_.view.uniforms)
        .uniforms(culling_slot, phase.uniforms)
        .over(phase.drawn_list)
        .reads({drawn, scene.geometry.contents, scene.objects, scene.geometry.clusters})
        .updates({small_depths_})
        .pipeline(shaders::filter_triangles_comp, {0, 0, samples})
        .run([=, *this](Commands& commands) {
          commands.push(FilterTriangles{
              commands[phase.drawn_list], commands[drawn], commands[scene.geometry.contents],
              commands[masks], commands[phase.triangle_places], commands[scene.objects],
              commands[scene.geometry.clusters], commands[small_depths_], step});
          commands.dispatch_indirect(phase.drawn_list);
        });
  }

  add_prefix_sum(graph_, {phase.triangle_places, phase.drawn_list, capacity, target_.counters,
                          offsetof(Counters, triangles_needed)});
  phase.lists.indices = graph_.create_array<glm::uvec3>("filtered indices", capacity);
  graph_.add_compute_pass("list triangles")
      .over(phase.drawn_list)
      .reads({drawn, scene.geometry.contents, masks, phase.triangle_places})
      .writes({phase.lists.indices})
      .pipeline(shaders::write_indices_comp)
      .run([=, capacity = capacity](Commands& commands) {
        commands.push(WriteIndices{commands[phase.drawn_list], commands[drawn],
                                   commands[scene.geometry.contents], commands[masks],
                                   commands[phase.triangle_places], commands[phase.lists.indices],
                                   capacity});
        commands.dispatch_indirect(phase.drawn_list);
      });
}

void Culling::add_bucket_draws(Phase& phase) {
  const auto count = static_cast<uint32_t>(table_.rows.size());
  const BufferRef counters = target_.counters;
  phase.lists.draws = graph_.create_array<BucketDraw>("bucket draws", count);
  graph_.add_compute_pass("list draws")
      .reads({phase.order, phase.run_list, phase.run_places, phase.drawn_list, buckets_,
              phase.triangle_places})
      .writes({phase.lists.draws})
      .updates({counters})
      .pipeline(shaders::write_draws_comp)
      .run([=, *this](Commands& commands) {
        commands.push(WriteDraws{phase.places(commands), commands[buckets_],
                                 commands[phase.triangle_places], commands[phase.lists.draws],
                                 commands[counters], commands[counters] + FeedbackLayout::draws,
                                 count, frame_.capacities.triangles});
        commands.dispatch_list(count);
      });
}

}  // namespace diorama::render::vulkan
