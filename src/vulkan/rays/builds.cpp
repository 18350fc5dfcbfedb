#include "vulkan/rays/builds.hpp"

#include "graph/commands.hpp"

namespace diorama::render::vulkan {

void add_builds(graph::Graph& graph, const std::string& name,
                std::span<const gpu::StructureBuild> builds,
                std::initializer_list<graph::BufferRef> sources, graph::BufferRef targets) {
  constexpr VkDeviceSize most_scratch = 64 << 20;
  while (!builds.empty()) {
    VkDeviceSize size = builds.front().scratch_size;
    size_t count = 1;
    for (; count < builds.size() && size + builds[count].scratch_size <= most_scratch; ++count)
      size += builds[count].scratch_size;
    const graph::BufferRef scratch = graph.create_buffer("scratch for " + name, size);

    graph::PassBuilder pass = graph.add_compute_pass(name);
    for (const graph::BufferRef source : sources) pass.use(source, graph::use::build_source);
    pass.use(scratch, graph::use::build_scratch)
        .use(targets, graph::use::build_target)
        .ends_submission()
        .run([scratch, group = std::vector(builds.data(), builds.data() + count)](
                 graph::Commands& commands) { commands.build(group, scratch); });
    builds = builds.subspan(count);
  }
}

}  // namespace diorama::render::vulkan
