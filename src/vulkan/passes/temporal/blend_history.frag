#version 460

// Blends a frame into the history.

#include "shading/math.h"
#include "vulkan/passes/temporal/temporal.h"
#include "vulkan/shaders/view.glsl"

layout(constant_id = 0) const uint mode = history_start;
layout(constant_id = 1) const bool is_multisampled = false;
layout(constant_id = 2) const bool has_motion = false;
PUSH_CONSTANTS { BlendHistory pass; };
SAMPLED(history_light_slot) sampler2D light;
SAMPLED(history_earlier_light_slot) sampler2D earlier_light;
SAMPLED(history_earlier_distances_slot) sampler2D earlier_distances;
SAMPLED(history_motion_slot) sampler2D motion;
SAMPLED(history_depth_slot) sampler2D depth;
SAMPLED(history_depth_slot + 1) sampler2DMS depth_samples;

layout(location = 0) out vec4 result;
layout(location = 1) out float distance;

ivec2 neighbour(int x, int y) {
  return clamp(this_pixel() + ivec2(x, y), ivec2(0), ivec2(view.resolution) - 1);
}

// An edge moves with what is in front, so a pixel goes by its nearest neighbour.
ivec2 find_nearest() {
  ivec2 nearest = this_pixel();
  float most = 0.0;
  [[unroll]] for (int i = 0; i < 5; ++i) {
    const ivec2 pixel = i == 0 ? this_pixel() : neighbour((i & 1) * 2 - 1, (i & 2) - 1);
    const float found =
        is_multisampled ? texelFetch(depth_samples, pixel, 0).r : texelFetch(depth, pixel, 0).r;
    if (found > most) nearest = pixel;
    most = max(most, found);
  }
  distance = most > 0.0 ? distance_at(most) : endless;
  return nearest;
}

vec4 read_earlier_light(vec2 place) {
  return textureLod(earlier_light, place / view.resolution, 0.0);
}
float read_earlier_distance(vec2 place) {
  return textureLod(earlier_distances, place / view.resolution, 0.0).r;
}

#include "shading/history.h"

vec4 follow(vec4 current, ivec2 nearest) {
  vec3 way_back = vec3(0.0);
  if (has_motion) way_back = texelFetch(motion, nearest, 0).xyz;
  vec2 place = gl_FragCoord.xy;
  if (!find_earlier_place(pass.earlier, pass.jitter, nearest + 0.5, distance, way_back, place))
    return current;
  vec4 low = current;
  vec4 high = current;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const vec4 around = i == 4 ? current : texelFetch(light, neighbour(i % 3 - 1, i / 3 - 1), 0);
    low = min(low, around);
    high = max(high, around);
  }
  return blend_moving(current, low, high, place, pass.weight);
}

void main() {
  const ivec2 nearest = find_nearest();
  result = texelFetch(light, this_pixel(), 0);
  if (mode == history_add)
    result = mix(texelFetch(earlier_light, this_pixel(), 0), result, pass.weight);
  if (mode == history_follow) result = follow(result, nearest);
}
