#include "render/passes/deformation/deformation.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"
#include "render/passes/deformation/deformation.h"

namespace diorama::render {

void add_deformation(graph::Graph& graph, const FrameScene& scene) {
  const PoseWork& work = scene.posing;
  if (work.jobs.empty()) return;
  std::vector<JobShare> of_vertices;
  std::vector<JobShare> of_clusters;
  for (uint32_t job = 0; job < work.jobs.size(); ++job) {
    for (uint32_t first = 0; first < work.jobs[job].vertex_count; first += gpu::list_group_size)
      of_vertices.push_back({job, first});
    for (uint32_t first = 0; first < work.cluster_counts[job]; ++first)
      of_clusters.push_back({job, first});
  }
  const auto add_data = [&](const char* name, const auto& array) {
    return graph.add_data(name, std::as_bytes(std::span(array)));
  };
  const graph::BufferRef jobs = add_data("pose jobs", work.jobs);
  const graph::BufferRef joints = add_data("joints", work.joints);
  const graph::BufferRef weights = add_data("morph weights", work.weights);
  const FrameGeometry geometry = scene.geometry;

  const auto run = [&](graph::PassBuilder& pass, const std::vector<JobShare>& list,
                       uint32_t threads_each) {
    const graph::BufferRef shares = add_data("shares of jobs", list);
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

}  // namespace diorama::render
