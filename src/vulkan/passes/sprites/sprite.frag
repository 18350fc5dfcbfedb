#version 460

#include "shading/math.h"
#include "vulkan/lighting/fog.glsl"
#include "vulkan/passes/sprites/sprites.h"
#include "vulkan/passes/transparency/fragment_lists.glsl"

layout(early_fragment_tests) in;
layout(set = table_set, binding = textures_binding) uniform sampler2D texture_table[];
PUSH_CONSTANTS { DrawSprites pass; };

layout(location = 0) in vec2 uv;
layout(location = 1) flat in uint number;

#define SPRITE pass.sprites.at[number]

vec4 sample_page(uint page) {
  if (SPRITE.has_picture == 0) return vec4(1.0);
  const uint entry = pass.materials.at[page].maps[base_color_map].entry;
  if (entry == no_entry) return vec4(0.0);
  // Filtering must not reach into the neighbouring cells.
  const vec2 texel = 1.0 / textureSize(texture_table[nonuniformEXT(entry)], 0);
  const vec2 margin = min(max(0.5 * texel, fwidth(uv)), 0.5 * SPRITE.uv_size);
  const vec2 inside =
      min(max(uv, SPRITE.first_uv + margin), SPRITE.first_uv + SPRITE.uv_size - margin);
  return texture(texture_table[nonuniformEXT(entry)], inside);
}

void main() {
  const uint page = SPRITE.page;
  const vec4 color = SPRITE.color * pass.materials.at[page].base_color * sample_page(page);
  const uint coverage = visible_samples();
  if (gl_HelperInvocation || coverage == 0 || !(color.a > 0.0)) return;
  vec4 light = vec4(storable(color.rgb), 1.0) * saturate(color.a);
  if (HAS_EFFECT(effect_fog))
    light = behind_fog(light, fog_at(gl_FragCoord.xy, distance_at(gl_FragCoord.z)));
  push_fragment(pass.sink, light, 0, number, coverage);
}
