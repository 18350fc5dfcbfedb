#include "vulkan/passes/deformation/deformation.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "vulkan/passes/deformation/deformation.h"

namespace diorama::render::vulkan {
namespace {

GeometryPlace place_of(const Geometry& geometry) {
  return {static_cast<uint32_t>(vertices_of(geometry).offset),
          static_cast<uint32_t>(ranges_of(geometry).contents.offset),
          static_cast<uint32_t>(ranges_of(geometry).clusters.offset)};
}

PoseJob describe_task(const PoseTask& task) {
  const Geometry& source = *task.posed->at_rest;
  const VertexLayout& layout = source.needs.layout;
  return {place_of(source),
          place_of(*task.posed),
          layout,
          static_cast<uint32_t>(ranges_of(source).rig_words.offset),
          static_cast<uint32_t>(vertices_of(source).size / layout.size),
          task.first_joint,
          task.first_weight};
}

}  // namespace

void add_deformation(const Frame& frame) {
  const PoseWork& work = frame.plan.scene.posing();
  if (work.tasks.empty()) return;
  graph::Graph& graph = frame.graph;
  std::vector<PoseJob> described(work.tasks.size());
  std::ranges::transform(work.tasks, described.begin(), describe_task);
  std::vector<JobShare> of_vertices;
  std::vector<JobShare> of_clusters;
  for (uint32_t job = 0; job < described.size(); ++job) {
    for (uint32_t first = 0; first < described[job].vertex_count; first += gpu::list_group_size)
      of_vertices.push_back({job, first});
    for (uint32_t first = 0; first < work.tasks[job].posed->cluster_count; ++first)
      of_clusters.push_back({job, first});
  }
  const graph::BufferRef jobs = frame.add_array("pose jobs", described);
  const graph::BufferRef joints = frame.add_array("joints", work.joints);
  const graph::BufferRef weights = frame.add_array("morph weights", work.weights);
  const FrameGeometry geometry = frame.scene.geometry;

  const auto run = [&](graph::PassBuilder& pass, const std::vector<JobShare>& list,
                       uint32_t threads_each) {
    const graph::BufferRef shares = frame.add_array("shares of jobs", list);
    const auto count = static_cast<uint32_t>(list.size());
    pass.reads({shares, jobs, joints, weights}).run([=](graph::Commands& commands) {
      commands.push(Deform{commands[shares], commands[jobs], commands[geometry.vertices],
                           commands[geometry.contents], commands[geometry.clusters],
                           commands[joints], commands[weights], count});
      commands.dispatch_list(count * threads_each);
    });
  };
  run(graph.add_compute_pass("pose vertices")
          .updates({geometry.vertices})
          .reads({geometry.contents, geometry.clusters})
          .pipeline(shaders::pose_vertices_comp,
                    {0, 0, work.method == SkinningMethod::dual_quaternion ? 1U : 0U}),
      of_vertices, gpu::list_group_size);
  run(graph.add_compute_pass("fit clusters")
          .reads({geometry.vertices})
          .updates({geometry.contents, geometry.clusters})
          .pipeline(shaders::fit_clusters_comp),
      of_clusters, 1);
}

}  // namespace diorama::render::vulkan
