#version 460

// Each thread owns a run of the values. Step 0 totals the runs and the groups; step 1 adds up what
// lies before each run, and goes through it again.

#include "gpu/bindings.h"
#include "vulkan/prefix_sum/prefix_sum.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { PrefixSum pass; };

const uint thread_count = prefix_sum_groups * list_group_size;
const uint shortest_run = 32;

shared uint run_totals[list_group_size];

// A total that wrapped around would hide an overflow.
uint add_saturating(uint a, uint b) { return min(a, ~b) + b; }

uint sum_of(ADDRESS(uint) values, uint begin, uint end) {
  uint sum = 0;
  for (uint i = begin; i < end; ++i) sum = add_saturating(sum, values.at[i]);
  return sum;
}

void total_run(uint begin, uint end) {
  const uint total = sum_of(pass.values, begin, end);
  pass.shares.at[gl_GlobalInvocationID.x] = total;
  run_totals[gl_LocalInvocationIndex] = total;
  barrier();
  if (gl_LocalInvocationIndex != 0) return;
  uint sum = 0;
  for (uint i = 0; i < list_group_size; ++i) sum = add_saturating(sum, run_totals[i]);
  pass.shares.at[thread_count + gl_WorkGroupID.x] = sum;
}

void write_run(uint begin, uint end, bool is_last) {
  ADDRESS(uint) values = pass.values;
  uint sum = add_saturating(
      sum_of(pass.shares, thread_count, thread_count + gl_WorkGroupID.x),
      sum_of(pass.shares, gl_WorkGroupID.x * list_group_size, gl_GlobalInvocationID.x));
  for (uint i = begin; i < end; ++i) {
    const uint value = values.at[i];
    values.at[i] = sum;
    sum = add_saturating(sum, value);
  }
  if (!is_last) return;
  values.at[end] = sum;
  atomicMax(pass.needed.at[0], sum);
  const uint count = min(sum, pass.capacity);
  const uvec2 groups = grid_of((count + list_group_size - 1) / list_group_size);
  pass.result.at[0] = ListSize(uint[](groups.x, groups.y, 1), count);
}

void main() {
  const uint count = pass.size.at[0].count;
  const uint run = max(count / thread_count + 1, shortest_run);
  if (gl_WorkGroupID.x * list_group_size * run > count) return;
  const uint begin = gl_GlobalInvocationID.x * run;
  const uint end = min(begin + run, count);
  if (pass.step == 0) {
    total_run(begin, end);
  } else if (begin <= count) {
    write_run(begin, end, begin + run > count);
  }
}
