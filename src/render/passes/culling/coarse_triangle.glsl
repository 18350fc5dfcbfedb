// Projects a cluster's triangles from their coarse positions, which take a third of the loads that
// exact ones would, and bounds how far the rasteriser may disagree.

#include "render/passes/culling/culling.h"
#include "render/shaders/view.glsl"

// Maps a coarse position to (x, y, depth, 1) times w. Pixel centres lie at whole x and y.
struct CoarseProjection {
  mat4 matrix;
  vec4 error;  // In each of the results.
};

// The matrix of the absolute values, which bounds where `m` takes an error.
mat4 magnitudes(mat4 m) { return mat4(abs(m[0]), abs(m[1]), abs(m[2]), abs(m[3])); }

CoarseProjection make_projection(mat3 linear, vec3 translation, vec3 center, vec3 extent) {
  const vec2 half_size = 0.5 * view.resolution;
  const mat4 pixel_from_world = mat4(half_size.x, 0, 0, 0, 0, half_size.y, 0, 0, 0, 0, 1, 0,
                                     half_size - 0.5, 0, 1) * view.clip_from_world;
  const vec3 step = extent / coarse_steps;
  const mat4 matrix = pixel_from_world * mat4(vec4(linear[0] * step.x, 0), vec4(linear[1] * step.y, 0),
                                              vec4(linear[2] * step.z, 0),
                                              vec4(linear * center + translation, 1));
  const vec3 largest_terms =
      abs(translation) + mat3(magnitudes(mat4(linear))) * (abs(center) + extent);
  return CoarseProjection(matrix, magnitudes(matrix) * vec4(vec3(0.501), 0.0) +
                                      magnitudes(pixel_from_world) * vec4(4e-7 * largest_terms, 4e-7));
}

struct CoarseTriangle {
  bool is_known;  // If it may be clipped or is not finite, the rest means nothing.
  vec2 corners[3];
  vec2 low;  // The box around wherever it may lie.
  vec2 high;
  float doubt;  // The error in twice the area that its corners, or two and a point of the box, span.
  float nearest;
  float farthest;
};

CoarseTriangle project_triangle(CoarseProjection projection, float snap, uvec3 words) {
  CoarseTriangle triangle;
  triangle.is_known = ((words.x | words.y | words.z) & coarse_unknown) == 0;
  vec3 low = vec3(1e30);
  vec3 high = vec3(-1e30);
  float largest_inverse_w = 0.0;
  [[unroll]] for (int i = 0; i < 3; ++i) {
    const vec3 position = vec3(ivec3(uvec3(words[i]) >> uvec3(0, 10, 20) & 1023)) - coarse_steps;
    const vec4 clip = projection.matrix * vec4(position, 1.0);
    triangle.is_known = triangle.is_known && clip.w > 16.0 * projection.error.w &&
                        clip.z + projection.error.z < clip.w - projection.error.w;
    const float inverse_w = 1.0 / clip.w;
    triangle.corners[i] = clip.xy * inverse_w;
    low = min(low, clip.xyz * inverse_w);
    high = max(high, clip.xyz * inverse_w);
    largest_inverse_w = max(largest_inverse_w, inverse_w);
  }
  const vec3 largest = max(-low, high);
  const vec3 error = (projection.error.xyz + largest * projection.error.w) * (1.1 * largest_inverse_w) +
                     vec3(snap, snap, 2e-5 * largest.z);
  low -= error;
  high += error;
  triangle.low = low.xy;
  triangle.high = high.xy;
  const vec2 size = triangle.high - triangle.low;
  triangle.doubt = 2.0 * dot(error.xy, size.yx) + 1e-6 * dot(size, size);
  triangle.nearest = high.z;
  triangle.farthest = max(low.z, 0.0);
  return triangle;
}

float cross_2d(vec2 a, vec2 b) { return a.x * b.y - a.y * b.x; }

// Twice the areas that the edges span with `point`. They share a sign where it lies inside.
vec3 edge_areas(CoarseTriangle triangle, vec2 point) {
  const vec2 a = triangle.corners[0] - point;
  const vec2 b = triangle.corners[1] - point;
  const vec2 c = triangle.corners[2] - point;
  return vec3(cross_2d(a, b), cross_2d(b, c), cross_2d(c, a));
}
