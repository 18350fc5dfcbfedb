#version 460

// Packs the marked triangles of each drawn cluster into one index buffer.

#include "gpu/bindings.h"
#include "vulkan/culling/culling.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteIndices pass; };

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.drawn_list.at[0].count) return;
  const uint end = min(pass.triangle_places.at[index + 1], pass.capacity);
  uint place = pass.triangle_places.at[index];
  if (place >= end) return;
  const DrawnCluster cluster = pass.drawn.at[index];
  ADDRESS(uint) contents = pass.contents;
  ADDRESS(uint) indices = pass.indices;
  uvec4 pending = pass.masks.at[index].kept | pass.masks.at[index].small;
  do {
    const uvec3 corners = load_triangle(contents, cluster, take_bit(pending));
    [[unroll]] for (int i = 0; i < 3; ++i)
      indices.at[3 * place + i] = index * cluster_size + corners[i];
  } while (++place < end);
}
