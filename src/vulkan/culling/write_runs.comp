#version 460

// Lists the runs of clusters of each kept object. Several threads share a block if some object has
// very many.

#include "gpu/bindings.h"
#include "vulkan/culling/culling.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { WriteRuns pass; };

void main() {
  const uint threads = pass.threads_per_block;
  const uint block = LIST_INDEX / threads;
  if (block >= pass.block_count) return;
  const uint thread = LIST_INDEX - block * threads;
  const uint capacity = pass.capacity;
  const uint kept_early = pass.block_states.at[block].kept_early;

  for (uint kept = pass.block_states.at[block].kept; kept != 0;) {
    const uint lane = take_bit(kept);
    const uint object = block * objects_per_block + lane;
    ADDRESS(ObjectState) states = pass.object_states;
    const uint first =
        min(pass.order.at[states.at[object].cell], capacity) + states.at[object].place_in_cell;
    if (pass.is_late == 0 && thread == 0) states.at[object].first_early_run = first;

    const uint first_cluster = pass.objects.at[object].first_cluster;
    const uint cluster_count = pass.objects.at[object].cluster_count;
    const uint run_count = states.at[object].run_count;
    for (uint run = thread; run < run_count && first + run < capacity; run += threads) {
      uint candidates = ~0u >> (run_length - min(cluster_count - run * run_length, run_length));
      if ((kept_early >> lane & 1) != 0) {
        const uint early_run = states.at[object].first_early_run + run;
        candidates = early_run < capacity ? pass.early_runs.at[early_run].postponed : 0;
      }
      pass.runs.at[first + run].object = object;
      pass.runs.at[first + run].first_cluster = first_cluster + run * run_length;
      pass.runs.at[first + run].chosen = candidates;
    }
  }
}
