#pragma once

#include "graph/commands.hpp"

namespace diorama::render::vulkan {

/// Writes `word` into every four bytes.
inline void add_fill(graph::Graph& graph, const std::string& name, graph::BufferRef buffer,
                     uint32_t word) {
  graph.add_transfer_pass("clear " + name)
      .use(buffer, graph::use::copy_target)
      .run([=](graph::Commands& commands) { commands.fill(buffer, word); });
}

/// A transient buffer that starts with `word` in every four bytes.
inline graph::BufferRef add_filled_buffer(graph::Graph& graph, const std::string& name,
                                          VkDeviceSize size, uint32_t word) {
  const graph::BufferRef buffer = graph.create_buffer(name, size);
  add_fill(graph, name, buffer, word);
  return buffer;
}

}  // namespace diorama::render::vulkan
