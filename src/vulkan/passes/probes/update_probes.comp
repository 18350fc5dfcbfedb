#version 460

// Blends a probe's new rays into what it holds.

#include "vulkan/lighting/probes.glsl"
#include "vulkan/passes/probes/probes.h"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { UpdateProbes pass; };

void main() {
  if (LIST_INDEX >= volume.probe_count) return;
  uvec3 point;
  const ProbeGrid grid = find_probe(LIST_INDEX, point);
  const uint index = probe_index(grid, point);
  const uint key = probe_key(grid, point);
#define PROBE volume.probes.at[index]
  const uint updates = PROBE.key == key ? min(PROBE.updates, pass.most_updates) : 0;

  mat4 sum = mat4(0.0);
  float total = 0.0;
  for (uint cell = 0; cell < probe_rays; ++cell) {
    const ProbeRay ray = pass.found.at[LIST_INDEX * probe_rays + cell];
    // The octahedron's cells span more of the sphere where it lies further within it.
    const float weight = pow(dot(abs(ray.direction), vec3(1.0)), 3.0);
    sum += outerProduct(ray.light, vec4(1.0, ray.direction)) * weight;
    total += weight;
    // What was nearest may have moved away.
    const float earlier = PROBE.nearest[cell] + (pass.has_changed != 0 ? 0.5 * grid.spacing : 0.0);
    PROBE.nearest[cell] = updates > 0 ? min(earlier, ray.distance) : ray.distance;
  }
  // Later updates count for more, since each holds one bounce more.
  const float weight = min(3.0 / (updates + 2), 1.0);
  PROBE.light = sum * (weight / total) + (updates > 0 ? PROBE.light * (1.0 - weight) : mat4(0.0));
  PROBE.key = key;
  PROBE.updates = updates + 1;
}
