#version 460

#include "vulkan/drawing/surfaces.h"
#include "vulkan/lighting/guide.glsl"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "vulkan/drawing/fragment.glsl"

layout(location = 0) out uvec4 result;

void describe_lobes(inout Guide guide) {
  const Surface surface = find_surface(vec3(1.0));
  guide.normal = unmapped_normal();
  guide.gloss_normal = has_coat(surface) ? surface.coat_normal : surface.normal;
  guide.roughness = has_coat(surface) ? surface.coat_roughness : mean_roughness(surface);
  // The faint, broad gloss of a plastic is not worth rays of its own.
  const float reflectance = max(surface.metallic, max_of(surface.dielectric_f0));
  if (guide.roughness > 0.45 && reflectance < 0.1) guide.roughness = 1.0;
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
