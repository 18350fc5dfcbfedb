#version 460

#include "render/passes/ray_effects/guide.glsl"
#include "render/passes/surfaces/surfaces.h"

PUSH_CONSTANTS { DrawSurfaces surfaces; };

#include "render/passes/surfaces/fragment.glsl"

layout(location = 0) out uvec4 result;

void main() {
  result = uvec4(0);
  if (!HAS(feature_unlit)) {
    const Surface surface = find_surface(vec3(1.0));
    Guide guide;
    guide.distance = distance_at(gl_FragCoord.z);
    guide.normal = unmapped_normal();
    guide.face_normal = face_normal();
    guide.gloss_normal = has_coat(surface) ? surface.coat_normal : surface.normal;
    guide.roughness = has_coat(surface) ? surface.coat_roughness : mean_roughness(surface);
    guide.stray = uintBitsToFloat(object_facts.y) / pixel_width(guide.distance);
    guide.is_translucent = HAS(feature_diffuse_transmission);
    result = pack_guide(guide);
  }
  if (HAS(feature_masked) && find_base_color().a < MATERIAL.alpha_cutoff) discard;
}
