#version 460

// Apart from opaque.frag, since a shader that sets its coverage loses the early depth write.

#extension GL_EXT_demote_to_helper_invocation : require

#include "gpu/bindings.h"
#include "vulkan/drawing/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/shade.glsl"

layout(location = 0) out vec4 result;

void main() {
  const vec4 base_color = find_base_color();
  const uint samples = masked_samples(base_color.a);
  gl_SampleMask[0] = int(samples);
  // Demoted rather than discarded, because its neighbours still need it for derivatives.
  if (samples == 0) demote;
  result = vec4(fogged(shade(base_color.rgb), vec3(0.0)), 1.0);
}
