// Reads the probes. After Majercik and others, "Dynamic Diffuse Global Illumination with Ray-Traced
// Irradiance Fields"; but a probe counts only as far as its shortest ray reaches.
#ifndef DIORAMA_PROBES_GLSL
#define DIORAMA_PROBES_GLSL

#include "gpu/bindings.h"
#include "shading/sequence.h"
#include "vulkan/lighting/probe_data.h"
#include "vulkan/shaders/vertex_format.glsl"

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

// A point from which probes are read, in the finest grid that holds it.
struct ProbeSite {
  ProbeGrid grid;
  vec3 position;
};

// The way `back` from `position` is known to be free for the length `room`. Moving along it clears
// the surface, which probes see only at a slant.
ProbeSite find_site(vec3 position, vec3 back, float room) {
  for (uint level = volume.grid_count - 1;; --level) {
    const ProbeGrid grid = volume.grids[level];
    const vec3 lifted = position + back * min(room, 0.5 * grid.spacing);
    const vec3 place = (lifted - grid.corner) / grid.spacing;
    if (level == 0 || place == clamp(place, vec3(0.0), vec3(grid.size - 1)))
      return ProbeSite(grid, lifted);
  }
}

struct NearProbe {
  uint index;
  vec3 position;
  float weight;  // 0 if it holds nothing yet.
  bool sees_site;
};

// One of the eight around a site.
NearProbe near_probe(ProbeSite site, uint number) {
  const ProbeGrid grid = site.grid;
  const vec3 place = (site.position - grid.corner) / grid.spacing;
  const vec3 low = clamp(floor(place), vec3(0.0), vec3(grid.size - 2));
  const uvec3 side = uvec3(number) >> uvec3(0, 1, 2) & 1;
  const uvec3 point = uvec3(low) + side;
  const vec3 nearness = mix(1.0 - saturate(place - low), saturate(place - low), vec3(side)) + 0.01;

  NearProbe probe;
  probe.index = probe_index(grid, point);
  probe.position = grid.corner + grid.spacing * point;
  const bool is_filled = volume.probes.at[probe.index].key == probe_key(grid, point);
  probe.weight = is_filled ? nearness.x * nearness.y * nearness.z : 0.0;
  const vec3 way = site.position - probe.position;
  probe.sees_site = length(way) <= volume.probes.at[probe.index].nearest[probe_cell(way)];
  return probe;
}

// Interpolates the probes around a site. Those that do not see it count by `unseen_share`, and if
// none counts it is dark.
ProbeLight read_probes(ProbeSite site, float unseen_share) {
  ProbeLight light = mat4(0.0);
  float total = 0.0;
  [[dont_unroll]] for (uint i = 0; i < 8; ++i) {
    const NearProbe probe = near_probe(site, i);
    const float weight = probe.weight * (probe.sees_site ? 1.0 : unseen_share);
    if (weight == 0.0) continue;
    light += weight * volume.probes.at[probe.index].light;
    total += weight;
  }
  return light / max(total, 1e-20);
}

// The bounced light on a white matte surface, and in alpha the share of its view that is open.
vec4 probe_light(ProbeLight light, vec3 normal) {
  const vec4 value = max(light * vec4(1.0, 2.0 * normal), 0.0);
  return vec4(value.rgb, min(value.a, 1.0));
}

#endif
