// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_PROBES_H
#define DIORAMA_RENDER_PROBES_H

#include "vulkan/lighting/probe_data.h"
#include "vulkan/rays/ray_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

struct TraceProbes {
  RayInputs rays;
  ADDRESS(ProbeRay) found;
  uint first_probe;
  uint update;
};

struct UpdateProbes {
  ADDRESS(ProbeRay) found;
  uint most_updates;  // The earlier ones count as no more than this.
  uint has_changed;
};

DIORAMA_SHARED_END

#endif
