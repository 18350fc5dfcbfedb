#version 460

#include "vulkan/drawing/surfaces.h"
#include "vulkan/lighting/guide.glsl"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/fragment.glsl"

layout(location = 0) out uvec4 result;

void describe_lobes(inout Guide guide) {
  const Surface surface = find_surface(vec3(1.0));
  guide.normal = unmapped_normal();
  const vec4 lobe = lobe_for_rays(surface);
  guide.gloss_normal = lobe.xyz;
  guide.roughness = lobe.w;
}

void main() {
  const float distance = distance_at(gl_FragCoord.z);
  const vec3 normal = face_normal();
  const float stray = uintBitsToFloat(object_facts.y) / pixel_width(distance);
  Guide guide =
      Guide(distance, normal, normal, normal, 1.0, stray, HAS(feature_diffuse_transmission));
  if (!HAS(feature_unlit)) describe_lobes(guide);
  result = pack_guide(guide);
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
}
