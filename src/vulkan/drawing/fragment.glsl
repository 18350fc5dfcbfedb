// Gives material.glsl a fragment. Include it after declaring push constants with a
// `DrawSurfaces surfaces`.

#include "vulkan/shaders/math.glsl"

#define VARYING(type, name) in type name
#include "vulkan/drawing/varyings.glsl"

layout(set = table_set, binding = textures_binding) uniform sampler2D texture_table[];

// A macro, so that each use loads only the field that it names.
#define MATERIAL surfaces.materials.at[object_facts.x]

vec4 read_map(uint map, uint entry, vec2 uv) {
  return texture(texture_table[nonuniformEXT(entry)], uv);
}

// The picture's Y points down, so this order gives the side that faces the viewer.
vec3 face_normal() { return unit(cross(unit(dFdy(world_position)), unit(dFdx(world_position)))); }

bool is_front_face() { return gl_FrontFacing; }
float object_scale() { return uintBitsToFloat(object_facts.z); }

#include "vulkan/shaders/material.glsl"

// A bit for each sample that a masked material covers. The cutoff becomes a ramp one pixel wide.
uint masked_samples(float alpha) {
  const float excess = alpha - MATERIAL.alpha_cutoff;
  if (!PASS_HAS(pass_multisampled | pass_dithered)) return excess >= 0.0 ? 1 : 0;
  const float width = fwidth(alpha);
  const float coverage = width > 0.0 ? saturate(excess / width + 0.5) : step(0.0, excess);
  float rounding = 0.5;
  // The R2 sequence, whose values lie evenly in any small patch of pixels.
  if (PASS_HAS(pass_dithered))
    rounding = 0.999 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  return (1u << uint(coverage * (PASS_HAS(pass_multisampled) ? 4.0 : 1.0) + rounding)) - 1;
}
