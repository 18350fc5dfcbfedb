#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_scalar_block_layout : require

layout(buffer_reference, scalar, buffer_reference_align = 4) readonly buffer Texels { uint at[]; };
layout(push_constant, scalar) uniform Constants {
  layout(offset = 8) Texels font;
  layout(offset = 24) ivec2 font_size;
};

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 result;

void main() {
  const ivec2 texel = clamp(ivec2(uv * font_size), ivec2(0), font_size - 1);
  result = color * unpackUnorm4x8(font.at[texel.y * font_size.x + texel.x]);
}
