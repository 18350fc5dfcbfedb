#version 460

// Copies one cluster for a posed primitive, with the box and coarse positions of its new vertices.

#include "gpu/bindings.h"
#include "vulkan/passes/deformation/deformation.h"
#include "vulkan/shaders/vertex_format.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { Deform pass; };

const uint cone_without_back = 127u << 24;

bool is_finite(vec3 position) { return all(lessThan(abs(position), vec3(1e37))); }

void main() {
  if (LIST_INDEX >= pass.share_count) return;
  const JobShare share = pass.shares.at[LIST_INDEX];
  const GeometryPlace source = pass.jobs.at[share.job].source;
  const GeometryPlace posed = pass.jobs.at[share.job].posed;
  ClusterData cluster = pass.clusters.at[source.clusters + share.first];
  ADDRESS(uint) contents = pass.contents;
  ADDRESS(uint) vertices = pass.vertices;
  const uint from = cluster.contents;
  const uint to = from - source.contents + posed.contents;
  const uint count = cluster.counts & 0xFF;

  vec3 low = vec3(1e37);
  vec3 high = vec3(-1e37);
  for (uint i = 0; i < count; ++i) {
    const uint word = contents.at[from + i] - source.vertices + posed.vertices;
    contents.at[to + i] = word;
    const vec3 position = load_vec3(vertices, word);
    if (!is_finite(position)) continue;
    low = min(low, position);
    high = max(high, position);
  }
  const vec3 steps_per_unit = 2.0 * coarse_steps / max(high - low, 1e-35);
  for (uint i = 0; i < count; ++i) {
    const vec3 position = load_vec3(vertices, contents.at[to + i]);
    const uvec3 steps = uvec3((position - low) * steps_per_unit + 0.5);
    contents.at[to + count + i] =
        is_finite(position) ? steps.x | steps.y << 10 | steps.z << 20 : coarse_unknown;
  }
  const uint end = 2 * count + ((cluster.counts >> 16) + 1) / 2;
  for (uint i = 2 * count; i < end; ++i) contents.at[to + i] = contents.at[from + i];

  const float size_at_rest = length(cluster.extent);
  cluster.center = 0.5 * (low + high);
  cluster.extent = max(0.5 * (high - low), 0.0);
  cluster.cone = cone_without_back;
  // A limb may be stretched, and then needs sharper textures.
  const float growth = length(cluster.extent) / size_at_rest;
  cluster.uv_density = growth < 1e30 ? cluster.uv_density / max(growth, 1e-30) : 0.0;
  cluster.contents = to;
  pass.clusters.at[posed.clusters + share.first] = cluster;
}
