#include "vulkan/prefix_sum/prefix_sum.hpp"

#include <shaders.hpp>

#include "graph/commands.hpp"

namespace diorama::render::vulkan {

graph::BufferRef add_prefix_sum(graph::Graph& graph, const Expansion& list) {
  constexpr uint32_t threads = prefix_sum_groups * gpu::list_group_size;
  const graph::BufferRef shares =
      graph.create_buffer("partial sums", (threads + prefix_sum_groups) * sizeof(uint32_t));
  const graph::BufferRef result = graph.create_buffer("list size", sizeof(ListSize));

  graph.add_compute_pass("prefix sums")
      .reads({list.counts, list.size})
      .writes({shares})
      .pipeline(shaders::prefix_sum_comp)
      .run([=](graph::Commands& commands) {
        commands.push(PrefixSum{commands[list.counts], commands[list.size], commands[shares]});
        commands.dispatch_list(threads);
      });
  graph.add_compute_pass("prefix sums")
      .reads({list.size, shares})
      .updates({list.counts, list.counters})
      .writes({result})
      .pipeline(shaders::prefix_sum_comp)
      .run([=](graph::Commands& commands) {
        commands.push(PrefixSum{commands[list.counts], commands[list.size], commands[shares],
                                commands[result], commands[list.counters] + list.needed_offset,
                                list.capacity, 1});
        commands.dispatch_list(threads);
      });
  return result;
}

}  // namespace diorama::render::vulkan
