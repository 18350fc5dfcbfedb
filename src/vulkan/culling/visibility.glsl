// Decides what a phase does with a box.

#include "vulkan/culling/culling.h"
#include "vulkan/depth_pyramid/depth_pyramid.h"
#include "vulkan/shaders/view.glsl"

UNIFORMS(culling_slot) CullingBlock { CullingData culling; };

const uint drop = 0;
const uint draw = 1;
const uint postpone = 2;

// With no earlier frame to go by, what spans this share of the picture's height is drawn first.
const float likely_occluder = 0.04;

// The uniforms that the tests read, loaded once rather than for each box.
struct Judge {
  uint phase;
  mat4 clip_from_world;
  mat4 earlier_clip_from_world;
  ivec2 resolution;
  ADDRESS(float) pyramid;
  float reach;  // How far from a pixel's centre something may lie and still colour the pixel.
  bool occludes;
};

Judge make_judge(ADDRESS(float) pyramid, uint bucket_flags, float margin) {
  return Judge(culling.phase, view.clip_from_world, culling.earlier_clip_from_world,
               ivec2(view.resolution), pyramid, margin + culling.snap + culling.sample_reach,
               (bucket_flags & bucket_blended) == 0);
}

// Where a box lies in a picture.
struct Footprint {
  bool meets_frustum;
  bool in_front;  // Wholly beyond the near plane. Otherwise the rectangle and depth mean nothing.
  vec2 low;       // In pixels.
  vec2 high;
  float nearest_depth;
  float least_w;
};

// The box's corners are `center + axes * vec3(±1, ±1, ±1)`.
Footprint project(mat4 clip_from_world, vec2 resolution, vec3 center, mat3 axes) {
  const vec4 middle = clip_from_world * vec4(center, 1.0);
  const mat3x4 edges = mat3x4(clip_from_world) * axes;
  vec3 below_high = middle.w - middle.xyz;  // How far inside the planes x = w, y = w and z = w.
  vec3 above_low = middle.xyz + vec3(middle.ww, 0.0);
  float beyond_near = below_high.z;
  Footprint footprint;
  footprint.least_w = middle.w;
  [[unroll]] for (int i = 0; i < 3; ++i) {
    below_high += abs(edges[i].w - edges[i].xyz);
    above_low += abs(edges[i].xyz + vec3(edges[i].ww, 0.0));
    beyond_near -= abs(edges[i].w - edges[i].z);
    footprint.least_w -= abs(edges[i].w);
  }
  footprint.meets_frustum = all(greaterThanEqual(min(below_high, above_low), vec3(0.0)));
  footprint.in_front = beyond_near > 0.0 && footprint.least_w > 0.0;

  vec3 low = vec3(1e30);
  vec3 high = vec3(-1e30);
  [[unroll]] for (int i = 0; i < 8; ++i) {
    const vec4 corner = middle + edges * (vec3(i & 1, i >> 1 & 1, i >> 2) * 2.0 - 1.0);
    const vec3 ndc = corner.xyz * (1.0 / corner.w);
    low = min(low, ndc);
    high = max(high, ndc);
  }
  footprint.low = (clamp(low.xy, -2.0, 2.0) * 0.5 + 0.5) * resolution;
  footprint.high = (clamp(high.xy, -2.0, 2.0) * 0.5 + 0.5) * resolution;
  // The margins cover the rasteriser's rounding, in perspective and in parallel projection.
  footprint.nearest_depth = high.z * 1.00002 + (middle.w == 1.0 ? 1e-6 : 0.0);
  return footprint;
}

// The first and last pixels whose centres lie within `reach` of a footprint.
ivec4 pixels_of(Footprint footprint, vec2 reach, ivec2 resolution) {
  return ivec4(max(ivec2(ceil(footprint.low - 0.5 - reach)), 0),
               min(ivec2(floor(footprint.high - 0.5 + reach)), resolution - 1));
}

bool is_empty(ivec4 pixels) { return pixels.x > pixels.z || pixels.y > pixels.w; }

bool is_hidden(Judge judge, ivec4 pixels, float depth) {
  const uvec2 span = uvec2(pixels.zw - pixels.xy);
  const int level = findMSB(uint(float(max(span.x, span.y)) * (1.001 / pyramid_test_span))) + 1;
  const ivec4 texels = pixels >> level;
  const int first_row = int(pyramid_first_row(judge.resolution.y, level));
  ivec2 texel = texels.xy;
  while (texel.y <= texels.w &&
         judge.pyramid.at[(first_row + texel.y) * judge.resolution.x + texel.x] > depth) {
    texel = texel.x < texels.z ? ivec2(texel.x + 1, texel.y) : ivec2(texels.x, texel.y + 1);
  }
  return texel.y > texels.w;
}

// Only `drop` must be right, since the late phase looks again at all that was postponed.
uint decide(Judge judge, vec3 center, mat3 axes, out float least_w) {
  const Footprint now = project(judge.clip_from_world, judge.resolution, center, axes);
  least_w = now.least_w;
  if (judge.phase == phase_keep_all) return draw;
  ivec4 pixels = pixels_of(now, vec2(judge.reach), judge.resolution);
  if (!now.meets_frustum || (now.in_front && is_empty(pixels))) return drop;
  if (judge.phase == phase_only) return draw;

  const bool is_late = judge.phase == phase_late;
  if (!is_late && !judge.occludes) return postpone;
  if (!now.in_front) return draw;
  float depth = now.nearest_depth;
  bool has_depth = is_late;
  if (judge.phase == phase_predict) {
    const Footprint then = project(judge.earlier_clip_from_world, judge.resolution, center, axes);
    // What then lay between samples goes by the nearest.
    pixels = pixels_of(then, max(vec2(judge.reach), 0.5 - 0.5 * (then.high - then.low)),
                       judge.resolution);
    depth = then.nearest_depth;
    has_depth = then.in_front && !is_empty(pixels);
  }
  if (has_depth) return is_hidden(judge, pixels, depth) ? (is_late ? drop : postpone) : draw;
  const vec2 size = now.high - now.low;
  return max(size.x, size.y) > likely_occluder * judge.resolution.y ? draw : postpone;
}

// The largest deviation that the view accepts this far from the eye.
float allowed_error(vec2 law, float distance) { return law.x + law.y * max(distance, 0.0); }
