#version 460

// One corner of a quad that is parallel to the picture.

#include "vulkan/passes/sprites/sprites.h"
#include "vulkan/shaders/view.glsl"

PUSH_CONSTANTS { DrawSprites pass; };

layout(location = 0) out vec2 uv;
layout(location = 1) flat out uint number;

void main() {
  number = gl_VertexIndex / 6;
  const SpriteData sprite = pass.sprites.at[number];
  const vec2 corner = quad_corner(gl_VertexIndex);
  const vec2 offset = (corner - 0.5) * sprite.size;
  const mat3 axes = view_axes();
  const vec3 center = from_camera(sprite.position_high, sprite.position_low);
  gl_Position = view.clip_from_world * vec4(center + axes * vec3(offset, 0.0), 1.0);
  uv = sprite.first_uv + corner * sprite.uv_size;
}
