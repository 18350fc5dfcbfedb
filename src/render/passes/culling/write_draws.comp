#version 460

// Writes one instanced draw for each batch with a visible object, compacted within its bucket.

#include "gpu/bindings.h"
#include "render/passes/culling/culling.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteDraws pass; };

void tally(uint instances, uint triangles_each) {
  atomicAdd(pass.counters.at[0].indirect_draws, 1);
  atomicAdd(pass.counters.at[0].objects_visible, instances);
  uint high;
  uint low;
  umulExtended(instances, triangles_each, high, low);
  if (atomicAdd(pass.counters.at[0].triangles_low, low) > ~low) ++high;
  if (high != 0) atomicAdd(pass.counters.at[0].triangles_high, high);
}

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.batch_count) return;
  const BatchData batch = pass.batches.at[index];
  const uint bucket_rank = rank_of(pass.drawn, batch.first_of_bucket);
  if (index == batch.first_of_bucket) {
    pass.counts.at[batch.bucket] = rank_of(pass.drawn, batch.end_of_bucket) - bucket_rank;
  }
  if (!is_set(pass.drawn, index)) return;

  const uint first_instance = rank_of(pass.visible, batch.first_object);
  const uint instances = rank_of(pass.visible, batch.end_object) - first_instance;
  pass.commands.at[batch.first_of_bucket + rank_of(pass.drawn, index) - bucket_rank] = DrawCommand(
      batch.index_count, instances, batch.first_index, batch.vertex_offset, first_instance);
  tally(instances, batch.triangle_count);
}
