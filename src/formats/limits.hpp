#pragma once

#include <cstdint>

#include "base/fail.hpp"

// What one model may hold. A reader checks these before it allocates. See docs/formats.md.

namespace diorama {

inline constexpr uint64_t max_nodes = 50'000'000;
inline constexpr uint64_t max_vertices = 1'000'000'000;  ///< In one primitive.

/// What a compressed file may unpack to.
constexpr uint64_t unpacked_size_allowed(uint64_t file_size) {
  return (uint64_t{128} << 20) + 100 * file_size;
}
/// A better ratio than this earns a file no more of a `Budget`.
inline constexpr uint64_t usual_compression = 4;

inline void check_node_count(uint64_t count) {
  if (count > max_nodes) fail("has {} nodes; the limit is {}", count, max_nodes);
}

inline void check_vertex_count(uint64_t count) {
  if (count > max_vertices)
    fail("has {} vertices in one mesh; the limit is {}", count, max_vertices);
}

}  // namespace diorama
