#version 460

// Finds each bucket's part of the lists.

#include "gpu/bindings.h"
#include "vulkan/culling/culling.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteDraws pass; };

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.bucket_count) return;
  const BucketData bucket = pass.buckets.at[index];
  const uint first = first_cluster_of(pass.places, bucket.first_cell);
  const uint end =
      first_cluster_of(pass.places, bucket.first_cell + distance_bins * bucket.block_count);

  uvec2 triangles = uvec2(0);
  if ((bucket.flags & bucket_filtered) != 0) {
    triangles = min(uvec2(pass.triangle_places.at[first], pass.triangle_places.at[end]),
                    pass.triangle_capacity);
    count_triangles(pass.counters, triangles.y - triangles.x);
  }
  const uint count = end - first;
  const uvec2 groups = grid_of(count);
  pass.draws.at[index] =
      BucketDraw(count, first, uint[](groups.x, groups.y, 1),
                 DrawCommand(3 * (triangles.y - triangles.x), 1, 3 * triangles.x, 0, 0));
  if ((bucket.flags & bucket_commands) != 0) atomicMax(pass.most_draws.at[index], count);
  atomicAdd(pass.counters.at[0].clusters_drawn, count);
  atomicAdd(pass.counters.at[0].indirect_draws,
            (bucket.flags & bucket_commands) != 0 ? count : min(count, 1));
}
