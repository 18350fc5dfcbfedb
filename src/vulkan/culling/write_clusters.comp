#version 460

// Lists the chosen clusters of each run, with a command for each where their bucket takes those.

#include "gpu/bindings.h"
#include "vulkan/culling/culling.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteClusters pass; };

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.places.run_list.at[0].count) return;
  uint chosen = pass.runs.at[index].chosen;
  if (chosen == 0) return;
  const uint object = pass.runs.at[index].object;
  const uint first = pass.runs.at[index].first_cluster;
  const uint bucket = pass.blocks.at[object / objects_per_block].bucket;
  const uint flags = pass.buckets.at[bucket].flags;
  uint command_offset = 0;
  if ((flags & bucket_commands) != 0) {
    command_offset = pass.buckets.at[bucket].first_command -
                     first_cluster_of(pass.places, pass.buckets.at[bucket].first_cell);
  }

  uint corners = 0;
  const uint end = pass.places.drawn_list.at[0].count;
  for (uint place = pass.places.run_places.at[index]; chosen != 0 && place < end; ++place) {
    const uint cluster = first + take_bit(chosen);
    const DrawnCluster drawn = DrawnCluster(object, cluster, pass.clusters.at[cluster].contents,
                                            pass.clusters.at[cluster].counts | flags << 8);
    pass.drawn.at[place] = drawn;
    corners += corner_count(drawn);
    if ((flags & bucket_commands) == 0) continue;
    pass.commands.at[command_offset + place] =
        DrawCommand(corner_count(drawn), 1, 2 * first_corner_word(drawn), place * cluster_size, 0);
  }
  if ((flags & bucket_filtered) == 0 && pass.buckets.at[bucket].margin == 0.0) {
    count_triangles(pass.counters, corners / 3);
  }
}
