// Grids of probes that hold bounced light, shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_PROBE_DATA_H
#define DIORAMA_VULKAN_PROBE_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// A probe divides all directions into the cells of an octahedral map, and sends a ray through each.
const uint probe_side = 8;
const uint probe_rays = probe_side * probe_side;
const uint most_probe_grids = 4;

struct Probe {
  // The mean of what its rays found, and the means of that times x, y and z. Alpha is the share
  // that found nothing; the environment's own light is left out.
  mat4 light;
  float nearest[probe_rays];  // The shortest ray in each cell.
  uint key;                   // Of the point that it stands at, or 0.
  uint updates;
};
CHECK_SIZE(Probe, 328)
DECLARE_ADDRESS(Probe, 8)

// A window on an endless lattice. It wraps around its probes, so those that stay in it are kept.
struct ProbeGrid {
  vec3 corner;
  float spacing;
  uvec3 size;
  uint first_probe;
  uvec3 first_point;  // The corner's number in the lattice, modulo 2^32 and modulo `size`.
  uvec3 shift;
};
CHECK_SIZE(ProbeGrid, 56)

struct ProbeVolume {
  ADDRESS(Probe) probes;
  uint probe_count;
  uint grid_count;
  ProbeGrid grids[most_probe_grids];  // The coarsest first, which holds the whole scene.
};
const uint probe_volume_slot = 3;

struct ProbeRay {
  vec4 light;
  vec3 direction;
  float distance;
};
CHECK_SIZE(ProbeRay, 32)
DECLARE_ADDRESS(ProbeRay, 16)

DIORAMA_SHARED_END

#endif
