#version 460

// Sends one glossy ray from each texel across the guide.

#include "vulkan/passes/ray_effects/texels.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
PUSH_CONSTANTS { MarchReflections pass; };
SAMPLED(first_free_sampled_slot) sampler2D earlier_light;

vec4 face_under(vec2 point) {
  const ivec2 texel = clamp(ivec2(point), ivec2(0), ivec2(view.resolution) - 1);
  const Guide guide = unpack_guide(texelFetch(guides, texel, 0));
  return vec4(guide.face_normal, guide.distance);
}

vec4 read_earlier_light(vec2 uv) { return textureLod(earlier_light, uv, 0.0); }

#include "shading/screen_reflections.h"

void main() {
  ivec2 texel;
  if (!find_texel(gl_GlobalInvocationID.xy, pass.frame, texel)) return;
  const Guide guide = unpack_guide(texelFetch(guides, texel, 0));
  if (guide.distance == 0.0) return;
  const vec2 pair = next_pair();
  imageStore(signals_0, texel,
             reflect_picture(texel + 0.5, vec4(guide.face_normal, guide.distance), lobe_of(guide),
                             pass.earlier, vec3(pair, next_pair().x)));
}
