#version 460

layout(set = 1, binding = 4) uniform sampler2D light;
layout(set = 1, binding = 5) uniform sampler2D distances;
layout(push_constant) uniform Constants {
  vec3 color;
  float density;
};

layout(location = 0) out vec4 result;

void main() {
  const ivec2 pixel = ivec2(gl_FragCoord.xy);
  const float clear = exp(-density * texelFetch(distances, pixel, 0).r);
  result = mix(vec4(color, 1.0), texelFetch(light, pixel, 0), clear);
}
