#version 460

// Sends one ray through each cell of a probe. A group works for one probe.

#include "vulkan/rays/inputs.glsl"

layout(local_size_x = list_group_size) in;

#include "vulkan/passes/probes/probes.h"

PUSH_CONSTANTS {  // The members of TraceProbes.
  RayInputs rays;
  ADDRESS(ProbeRay) found;
  uint first_probe;
  uint update;
};

#include "vulkan/passes/probes/bounce.glsl"

void main() {
  const uint number = first_probe + gl_WorkGroupID.x;
  const uint cell = gl_LocalInvocationID.x;
  uvec3 point;
  const ProbeGrid grid = find_probe(number, point);
  sequence_index = update;
  sequence_seed = hash(probe_key(grid, point), cell);
  const vec2 place = (uvec2(cell % probe_side, cell / probe_side) + next_pair()) / probe_side;
  const Ray ray =
      Ray(grid.corner + grid.spacing * point, normalize(unfold(2.0 * place - 1.0)), endless);

  ProbeRay result = ProbeRay(vec4(0.0, 0.0, 0.0, 1.0), ray.direction, endless);
  Hit hit;
  if (find_hit(ray, 0, true, hit)) {
    const Face face = load_hit(hit, 0.2 * hit.distance);
    result.light = vec4(storable(bounced_light(face, ray, hit.distance, 1.0)), 0.0);
    result.distance = hit.distance;
  }
  found.at[number * probe_rays + cell] = result;
}
