// Gives material.h a fragment. Include it after declaring push constants with a
// `DrawSurfaces surfaces`.

#include "shading/coverage.h"
#include "vulkan/shaders/features.glsl"

#define VARYING(type, name) in type name
#include "vulkan/drawing/varyings.glsl"

layout(set = table_set, binding = textures_binding) uniform sampler2D texture_table[];

// A macro, so that each use loads only the field that it names.
#define MATERIAL surfaces.materials.at[object_facts.x]

vec4 read_map(uint map, uint entry, vec2 uv) {
  if (!PASS_HAS(pass_multisampled)) return texture(texture_table[nonuniformEXT(entry)], uv);
  const bool is_second = HAS(feature_second_uvs) && MATERIAL.maps[map].uv_set != 0;
  const vec2 middle = is_second ? uvs.zw : uvs.xy;
  const vec2 covered = is_second ? covered_uvs.zw : covered_uvs.xy;
  const float share =
      share_of_footprint(covered, dFdx(middle), dFdy(middle), bitCount(gl_SampleMaskIn[0]) < 4);
  vec2 shift = select(share < 1.0, covered - middle, vec2(0.0));
  if (HAS(feature_mapped_uvs))
    shift *= mat2(MATERIAL.maps[map].u_from_uv.xy, MATERIAL.maps[map].v_from_uv.xy);
  return textureGrad(texture_table[nonuniformEXT(entry)], uv + shift, dFdx(uv) * share,
                     dFdy(uv) * share);
}

// The picture's Y points down, so this order gives the side that faces the viewer.
vec3 face_normal() { return unit(cross(unit(dFdy(world_position)), unit(dFdx(world_position)))); }

bool is_front_face() { return gl_FrontFacing; }
float object_scale() { return uintBitsToFloat(object_facts.z); }

#include "vulkan/shaders/brdf.glsl"
// This needs all that is above.
#include "shading/material.h"

// A bit for each sample that a masked material covers.
uint masked_samples(float alpha) {
  const float excess = alpha - MATERIAL.alpha_cutoff;
  if (!PASS_HAS(pass_multisampled | pass_dithered)) return excess >= 0.0 ? 1 : 0;
  return (1u << covered_samples(excess, fwidth(alpha), gl_FragCoord.xy, PASS_HAS(pass_dithered),
                                PASS_HAS(pass_multisampled) ? 4.0 : 1.0)) -
         1;
}
