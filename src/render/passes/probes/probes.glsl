// Reads the probes. After Majercik and others, "Dynamic Diffuse Global Illumination with Ray-Traced
// Irradiance Fields"; but a probe counts only where its shortest ray reaches, so walls do not leak.
#ifndef DIORAMA_PROBES_GLSL
#define DIORAMA_PROBES_GLSL

#include "gpu/bindings.h"
#include "render/passes/probes/probes.h"
#include "render/shaders/random.glsl"
#include "render/shaders/vertex_format.glsl"

UNIFORMS(probe_volume_slot) ProbeBlock { ProbeVolume volume; };

#define ProbeLight mat4

uint probe_key(ProbeGrid grid, uvec3 point) {
  const uvec3 number = grid.first_point + point;
  return hash(hash(number.x, number.y), number.z + floatBitsToUint(grid.spacing)) | 1;
}

uint probe_index(ProbeGrid grid, uvec3 point) {
  uvec3 wrapped = point + grid.shift;
  wrapped -= grid.size * uvec3(greaterThanEqual(wrapped, grid.size));
  return grid.first_probe + (wrapped.z * grid.size.y + wrapped.y) * grid.size.x + wrapped.x;
}

// The grid and the point of the probe that comes `number`th.
ProbeGrid find_probe(uint number, out uvec3 point) {
  uint level = 0;
  while (level + 1 < volume.grid_count && number >= volume.grids[level + 1].first_probe) ++level;
  const ProbeGrid grid = volume.grids[level];
  point =
      (number - grid.first_probe) / uvec3(1, grid.size.x, grid.size.x * grid.size.y) % grid.size;
  return grid;
}

uint probe_cell(vec3 direction) {
  const uvec2 cell = min(uvec2((fold(direction) * 0.5 + 0.5) * probe_side), probe_side - 1);
  return cell.y * probe_side + cell.x;
}

// Adds those of the eight probes around a point that lie before its surface and can see it.
float sum_probes(ProbeGrid grid, vec3 position, vec3 normal, vec3 lifted, inout ProbeLight sum) {
  const vec3 place = (lifted - grid.corner) / grid.spacing;
  const vec3 low = clamp(floor(place), vec3(0.0), vec3(grid.size - 2));
  const vec3 share = saturate(place - low);
  float total = 0.0;
  [[dont_unroll]] for (uint i = 0; i < 8; ++i) {
    const uvec3 side = uvec3(i) >> uvec3(0, 1, 2) & 1;
    const uvec3 point = uvec3(low) + side;
    const vec3 probe = grid.corner + grid.spacing * point;
    const uint index = probe_index(grid, point);
    if (dot(probe - position, normal) < 0.0 ||
        volume.probes.at[index].key != probe_key(grid, point) ||
        distance(lifted, probe) > volume.probes.at[index].nearest[probe_cell(lifted - probe)]) {
      continue;
    }
    const vec3 nearness = mix(1.0 - share, share, vec3(side)) + 0.01;
    const float weight = nearness.x * nearness.y * nearness.z;
    sum += weight * volume.probes.at[index].light;
    total += weight;
  }
  return total;
}

// The way `back` from `position` is known to be free for the length `room`. The normal is zero for
// a point in the air. Returns whether any probe sees it.
bool read_probes(vec3 position, vec3 normal, vec3 back, float room, out ProbeLight light) {
  light = mat4(0.0);
  for (uint level = volume.grid_count; level-- > 0;) {
    const ProbeGrid grid = volume.grids[level];
    const vec3 lifted = position + back * min(room, 0.5 * grid.spacing);
    const vec3 place = (lifted - grid.corner) / grid.spacing;
    if (level > 0 && place != clamp(place, vec3(0.0), vec3(grid.size - 1))) continue;
    const float total = sum_probes(grid, position, normal, lifted, light);
    if (total == 0.0) continue;
    light /= total;
    return true;
  }
  return false;
}

// The bounced light on a white matte surface, and in alpha the share of its view that is open.
vec4 probe_light(ProbeLight light, vec3 normal) {
  const vec4 value = max(light * vec4(1.0, 2.0 * normal), 0.0);
  return vec4(value.rgb, min(value.a, 1.0));
}

#endif
