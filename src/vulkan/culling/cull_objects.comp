#version 460

// Culls a block and then each of its objects, and counts the runs of clusters that each kept
// object needs into its cell of the order table.

#include "vulkan/culling/visibility.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { CullObjects pass; };

// `decide` tests the frustum's planes. A large box may cross two of them and still pass the
// frustum by; its corners then all lie beyond one of the box's faces. cpu_culling.cpp does both.
bool meets_frustum_box(vec3 low, vec3 high, vec3 center, vec3 extent) {
  return all(greaterThanEqual(center + extent, low)) && all(lessThanEqual(center - extent, high));
}

mat3 axes_of(vec3 extent) { return mat3(extent.x, 0, 0, 0, extent.y, 0, 0, 0, extent.z); }

// A cluster is of no use where what replaces it is accepted, and clusters are sorted by that.
uint count_runs(uint object, float distance) {
  ADDRESS(ObjectData) objects = pass.objects;
  uint low = 1;
  uint high = (objects.at[object].cluster_count + run_length - 1) / run_length;
  if (low >= high) return high;
  const float allowed = allowed_error(culling.allowed_error, distance - objects.at[object].reach) /
                        (1.001 * objects.at[object].scale);
  const uint first = objects.at[object].first_cluster;
  while (low < high) {
    const uint middle = (low + high) / 2;
    if (pass.clusters.at[first + middle * run_length].coarser.error < allowed) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

void keep(uint object, float distance, uint first_cell, uint cells_per_bin) {
  const vec2 law = culling.bin_from_depth;
  const uint bin = uint(clamp(law.x + law.y * log2(max(distance, 1e-30)), 0, distance_bins - 1));
  const uint cell = first_cell + min(bin, distance_bins - 1) * cells_per_bin;
  const uint place = pass.order.at[cell];
  const uint run_count = count_runs(object, distance);
  pass.order.at[cell] = place + run_count;
  pass.object_states.at[object].cell = cell;
  pass.object_states.at[object].place_in_cell = place;
  pass.object_states.at[object].run_count = run_count;
}

// Moves each of the `pending` objects to the state's `kept` or `postponed`, or drops it.
void cull(uint index, uint pending, inout BlockState state) {
  const BlockData block = pass.blocks.at[index];
  const BucketData bucket = pass.buckets.at[block.bucket];
  if ((bucket.flags & bucket_ignored) != 0) return;
  Judge judge = make_judge(pass.pyramid, bucket.flags, bucket.margin);
  const vec3 origin = view.origin_high;
  const vec3 low = view.frustum.low;
  const vec3 high = view.frustum.high;
  ADDRESS(BoxBlock) boxes = pass.boxes;

  float least_w;
  const uint verdict = decide(judge, block.center - origin, axes_of(block.extent), least_w);
  if (verdict == postpone) state.postponed = pending;
  if (verdict != draw) return;
  while (pending != 0) {
    const uint lane = take_bit(pending);
    vec3 center;
    vec3 extent;
    [[unroll]] for (int axis = 0; axis < 3; ++axis) {
      center[axis] = boxes.at[index].center[axis][lane];
      extent[axis] = boxes.at[index].extent[axis][lane];
    }
    if (judge.phase != phase_keep_all && !meets_frustum_box(low, high, center, extent)) continue;
    const uint verdict = decide(judge, center - origin, axes_of(extent), least_w);
    if (verdict == postpone) state.postponed |= 1u << lane;
    if (verdict != draw) continue;
    state.kept |= 1u << lane;
    keep(index * objects_per_block + lane, length(center - origin),
         bucket.first_cell + block.place_in_bucket, bucket.block_count);
  }
}

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.block_count) return;
  BlockState state = BlockState(0, 0, 0);
  uint pending = pass.blocks.at[index].occupied;
  if (culling.host_culled != 0) pending &= pass.host_visible.at[index];
  if (culling.phase == phase_late) {
    pending = pass.block_states.at[index].postponed;
    state.kept_early = pass.block_states.at[index].kept;
  }
  if (pending != 0) cull(index, pending, state);
  pass.block_states.at[index] = state;
  const uint found = bitCount(state.kept & ~state.kept_early);
  if (found > 0) atomicAdd(pass.counters.at[0].objects_visible, found);
}
