// Projects a cluster's triangles from their coarse positions, which take a third of the loads that
// exact ones would, and bounds how far the rasteriser may disagree.

#include "vulkan/culling/culling.h"
#include "vulkan/shaders/view.glsl"

// Maps a coarse position to (x, y, depth, 1) times w. Pixel centres lie at whole x and y.
struct CoarseProjection {
  mat4 matrix;
  vec4 error;  // In each of the results.
};

// The matrix of the absolute values, which bounds where `m` takes an error.
mat4 magnitudes(mat4 m) { return mat4(abs(m[0]), abs(m[1]), abs(m[2]), abs(m[3])); }

CoarseProjection make_projection(mat3 linear, vec3 translation, vec3 center, vec3 extent) {
  const vec2 half_size = 0.5 * view.resolution;
  const mat4 pixel_from_world =
      mat4(half_size.x, 0, 0, 0, 0, half_size.y, 0, 0, 0, 0, 1, 0, half_size - 0.5, 0, 1) *
      view.clip_from_world;
  const vec3 step = extent / coarse_steps;
  const mat4 matrix =
      pixel_from_world * mat4(vec4(linear[0] * step.x, 0), vec4(linear[1] * step.y, 0),
                              vec4(linear[2] * step.z, 0), vec4(linear * center + translation, 1));
  const vec3 largest_terms =
      abs(translation) + mat3(magnitudes(mat4(linear))) * (abs(center) + extent);
  return CoarseProjection(matrix,
                          magnitudes(matrix) * vec4(vec3(0.501), 0.0) +
                              magnitudes(pixel_from_world) * vec4(4e-7 * largest_terms, 4e-7));
}

struct CoarseTriangle {
  bool is_known;  // If it may be clipped or is not finite, the rest means nothing.
  vec2 corners[3];
  vec2 low;  // The box around wherever it may lie.
  vec2 high;
  vec2 error;  // Of each corner.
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
  const vec3 error =
      (projection.error.xyz + largest * projection.error.w) * (1.1 * largest_inverse_w) +
      vec3(snap, snap, 2e-5 * largest.z);
  low -= error;
  high += error;
  triangle.low = low.xy;
  triangle.high = high.xy;
  triangle.error = error.xy;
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

// Whether it surely winds against `front`, which is the sign of a visible one's area, or 0.
bool faces_away(CoarseTriangle triangle, float front) {
  const vec2 size = triangle.high - triangle.low;
  const float doubt = 2.0 * dot(triangle.error, size.yx) + 1e-6 * dot(size, size);
  return edge_areas(triangle, triangle.corners[0]).y * front < -doubt;
}

// How far `point + offset` lies inside each edge is `edges * vec3(offset, 1)`, in units of the
// error. So the true triangle misses it if one is below -1, and covers it if all are above 1.
mat3 edges_around(CoarseTriangle triangle, vec2 point) {
  const vec3 areas = edge_areas(triangle, point);
  const vec3 xs = vec3(triangle.corners[0].x, triangle.corners[1].x, triangle.corners[2].x);
  const vec3 ys = vec3(triangle.corners[0].y, triangle.corners[1].y, triangle.corners[2].y);
  const vec3 along_x = ys - ys.yzx;
  const vec3 along_y = xs.yzx - xs;
  const vec3 doubt = abs(along_x) * triangle.error.x + abs(along_y) * triangle.error.y + 1e-5;
  const vec3 scale = (areas.x + areas.y + areas.z < 0.0 ? -1.0 : 1.0) / doubt;
  return mat3(along_x * scale, along_y * scale, areas * scale);
}
