#version 460

// Blends a frame into the history. Where things move it follows them, drops what has been
// uncovered, and keeps the rest within the colours now around the pixel (Karis, "High Quality
// Temporal Supersampling").

#include "vulkan/passes/temporal/temporal.h"
#include "vulkan/shaders/math.glsl"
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

// Catmull-Rom without its corners, from five bilinear samples. Bilinear alone blurs every frame.
vec4 sample_history(vec2 place) {
  const vec2 center = floor(place - 0.5) + 0.5;
  const vec2 t = place - center;
  const vec2 before = -0.5 * t * (1.0 - t) * (1.0 - t);
  const vec2 after = -0.5 * t * t * (1.0 - t);
  const vec2 inner = 1.0 - before - after;
  const vec2 middle = center + t * (0.5 + t * (2.0 - 1.5 * t)) / inner;
  const vec3 taps[] = {vec3(middle, inner.x * inner.y),
                       vec3(center.x - 1.0, middle.y, before.x * inner.y),
                       vec3(center.x + 2.0, middle.y, after.x * inner.y),
                       vec3(middle.x, center.y - 1.0, before.y * inner.x),
                       vec3(middle.x, center.y + 2.0, after.y * inner.x)};
  vec4 sum = vec4(0.0);
  float total = 0.0;
  [[unroll]] for (int i = 0; i < 5; ++i) {
    sum += taps[i].z * textureLod(earlier_light, taps[i].xy / view.resolution, 0.0);
    total += taps[i].z;
  }
  return sum / total;
}

// Returns whether the history saw this pixel's surface, and where.
bool find_earlier_place(ivec2 nearest, out vec2 place) {
  const bool is_far = distance == endless;
  const vec2 pixel = nearest + 0.5;
  vec4 point =
      vec4(point_at(pixel, is_far ? view.eye.w : distance), is_far ? 1.0 - view.eye.w : 1.0);
  if (has_motion) point.xyz += texelFetch(motion, nearest, 0).xyz;
  const vec4 clip = pass.earlier.clip_from_world * point;
  place =
      gl_FragCoord.xy + (clip.xy / clip.w * 0.5 + 0.5) * view.resolution - (pixel + pass.jitter);
  if (!(clip.w > 0.0) || place != clamp(place, vec2(0.0), vec2(view.resolution))) return false;

  const float stored = textureLod(earlier_distances, place / view.resolution, 0.0).r;
  const float expected = is_far ? endless : dot(pass.earlier.distance_from_world, point);
  return stored >= expected - 16.0 * pixel_width(expected);
}

vec4 follow(vec4 current, ivec2 nearest) {
  vec2 place;
  if (!find_earlier_place(nearest, place)) return current;
  vec4 low = current;
  vec4 high = current;
  [[unroll]] for (int i = 0; i < 9; ++i) {
    const vec4 around = i == 4 ? current : texelFetch(light, neighbour(i % 3 - 1, i / 3 - 1), 0);
    low = min(low, around);
    high = max(high, around);
  }
  const vec4 earlier = clamp(sample_history(place), low, high);
  // Sparkles count for less, or they would flicker.
  const vec2 weights = vec2(pass.weight, 1.0 - pass.weight) /
                       max(vec2(max_of(current.rgb), max_of(earlier.rgb)), 1.0);
  return mix(earlier, current, weights.x / (weights.x + weights.y));
}

void main() {
  const ivec2 nearest = find_nearest();
  result = texelFetch(light, this_pixel(), 0);
  if (mode == history_add)
    result = mix(texelFetch(earlier_light, this_pixel(), 0), result, pass.weight);
  if (mode == history_follow) result = follow(result, nearest);
}
