#version 460

// Picks, from a run of clusters, those of the right detail that may be seen. Notes how sharp their
// material's textures must be.

#include "shading/math.h"
#include "vulkan/culling/visibility.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { CullClusters pass; };

struct Placement {
  mat3 linear;
  vec3 translation;
  float scale;
  vec4 eye;  // In the object's space, as `ViewData::eye` is in the world's.
};

Placement place(uint object) {
  Placement placement;
  placement.linear = pass.objects.at[object].linear;
  placement.translation = from_camera(pass.objects.at[object].translation_high,
                                      pass.objects.at[object].translation_low);
  placement.scale = pass.objects.at[object].scale;
  const mat3 m = placement.linear / placement.scale;
  const mat3 inverse_transpose = cofactors(m);
  const float volume = dot(m[0], inverse_transpose[0]);
  const vec3 eye = (view.eye.xyz - view.eye.w * placement.translation) / placement.scale;
  // A flattened object has no inverse, and gets an eye that no cone faces away from.
  placement.eye =
      abs(volume) > 1e-6 ? vec4(eye * inverse_transpose / volume, view.eye.w) : vec4(0.0);
  return placement;
}

// Neighbouring levels must come to exactly the same answer about the deviation that they share.
bool accepts(vec2 law, Placement placement, DeviationData deviation) {
  precise const vec3 center = placement.linear * deviation.center + placement.translation;
  precise const float distance = sqrt(dot(center, center)) - deviation.radius * placement.scale;
  precise const float allowed = law.x + law.y * max(distance, 0.0);
  return deviation.error == 0.0 ||
         (deviation.error < 1e38 && deviation.error * placement.scale <= allowed);
}

// Those of the `pending` clusters from `first` on that have the right detail.
uint choose_detail(Placement placement, uint first, uint pending) {
  if (pending == 0) return 0;
  const vec2 law = culling.allowed_error;
  ADDRESS(ClusterData) clusters = pass.clusters;
  uint detailed = 0;
  do {
    const uint bit = take_bit(pending);
    if (accepts(law, placement, clusters.at[first + bit].own)) {
      detailed |= uint(!accepts(law, placement, clusters.at[first + bit].coarser)) << bit;
    }
  } while (pending != 0);
  return detailed;
}

bool faces_away(vec4 eye, vec3 center, vec3 extent, uint packed_cone) {
  const vec4 cone = unpackSnorm4x8(packed_cone);
  const vec3 ray = center * eye.w - eye.xyz;
  return cone.w < 1.0 &&
         dot(ray, unit(cone.xyz)) > cone.w * length(ray) + 2.0 * length(extent) * eye.w;
}

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.run_list.at[0].count) return;
  const uint object = pass.runs.at[index].object;
  const uint first = pass.runs.at[index].first_cluster;
  const uint bucket = pass.blocks.at[object / objects_per_block].bucket;
  const uint flags = pass.buckets.at[bucket].flags;
  Judge judge = make_judge(pass.pyramid, flags, pass.buckets.at[bucket].margin);
  const bool has_backs = judge.phase != phase_keep_all && (flags & bucket_double_sided) == 0;
  const Placement placement = place(object);
  ADDRESS(ClusterData) clusters = pass.clusters;

  uint detailed = choose_detail(placement, first, pass.runs.at[index].chosen);

  uint chosen = 0;
  uint postponed = 0;
  float least_footprint = 1e30;
  while (detailed != 0) {
    const uint bit = take_bit(detailed);
    const vec3 center = clusters.at[first + bit].center;
    const vec3 extent = clusters.at[first + bit].extent + 1e-6 * abs(center);
    if (has_backs && faces_away(placement.eye, center, extent, clusters.at[first + bit].cone))
      continue;
    const mat3 m = placement.linear;
    float least_w;
    const uint verdict = decide(judge, m * center + placement.translation,
                                mat3(m[0] * extent.x, m[1] * extent.y, m[2] * extent.z), least_w);
    if (verdict == postpone) postponed |= 1u << bit;
    if (verdict != draw) continue;
    chosen |= 1u << bit;
    least_footprint = min(least_footprint, max(least_w, 0.0) * clusters.at[first + bit].uv_density);
  }

  pass.runs.at[index].chosen = chosen;
  pass.runs.at[index].postponed = postponed;
  pass.run_places.at[index] = bitCount(chosen);
  if (postponed != 0) {
    atomicOr(pass.block_states.at[object / objects_per_block].postponed,
             1u << object % objects_per_block);
  }
  if (chosen == 0 || (flags & bucket_textured) == 0) return;
  // Positive floats order as their bits do.
  const uint demand = floatBitsToUint(
      clamp(placement.scale / max(least_footprint * culling.pixel_size, 1e-30), 1e-30, 1e30));
  const uint material = pass.objects.at[object].material;
  if (pass.texture_demand.at[material] < demand)
    atomicMax(pass.texture_demand.at[material], demand);
}
