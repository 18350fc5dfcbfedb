#version 460

// Marks the triangles of a drawn cluster that face the viewer and may cover a sample. It errs
// towards keeping one, since the rasteriser has the last word.

#include "render/passes/culling/visibility.glsl"

layout(local_size_x = list_group_size) in;
PUSH_CONSTANTS { FilterTriangles pass; };

// In its units, samples lie at whole numbers from 0 to `last`.
struct SampleGrid {
  vec2 last;
  float snap;
};

float cross_2d(vec2 a, vec2 b) { return a.x * b.y - a.y * b.x; }
float taxicab(vec2 v) { return abs(v.x) + abs(v.y); }

// `front` is the sign of a visible triangle's area, or 0 if both are.
bool may_be_seen(SampleGrid grid, float front, vec2 a, vec2 b, vec2 c) {
  const vec2 first = max(ceil(min(min(a, b), c) - grid.snap), 0.0);
  const vec2 last = min(floor(max(max(a, b), c) + grid.snap), grid.last);
  a -= first;
  b -= first;
  c -= first;
  // Twice the areas that each edge spans with the first sample, and how far snapping moves them.
  const vec3 areas = vec3(cross_2d(a, b), cross_2d(b, c), cross_2d(c, a));
  const float size = taxicab(a) + taxicab(b) + taxicab(c) + grid.snap;
  const float doubt = size * (2.0 * grid.snap + 1e-6 * size);
  const bool misses_only_sample = first == last && min(min(areas.x, areas.y), areas.z) < -doubt &&
                                  max(max(areas.x, areas.y), areas.z) > doubt;
  return !(first.x > last.x || first.y > last.y || misses_only_sample ||
           (areas.x + areas.y + areas.z) * front < -doubt);
}

uint filter_cluster(uint index, DrawnCluster cluster) {
  const vec2 size = view.resolution * culling.samples_across;
  const SampleGrid grid = SampleGrid(size - 1.0, culling.snap * culling.samples_across);
  const mat4 clip_from_world = view.clip_from_world;
  const mat3 linear = pass.objects.at[cluster.object].linear;
  const vec3 translation = from_camera(pass.objects.at[cluster.object].translation_high,
                                       pass.objects.at[cluster.object].translation_low);
  // The picture's Y points down, which makes an anticlockwise triangle's area negative.
  float front = (cluster.bucket_flags & bucket_mirrored) != 0 ? 1.0 : -1.0;
  if ((cluster.bucket_flags & bucket_double_sided) != 0) front = 0.0;
  ADDRESS(uint) contents = pass.contents;
  ADDRESS(uint) vertices = pass.vertices;

  uint kept = 0;
  const uint triangle_count = corner_count(cluster) / 3;
  for (uint first = 0; first < triangle_count; first += 32) {
    uint mask = 0;
    for (uint triangle = first; triangle < min(first + 32, triangle_count); ++triangle) {
      const uvec3 corners = load_triangle(contents, cluster, triangle);
      vec2 points[3];
      bool is_clipped = false;
      [[unroll]] for (int i = 0; i < 3; ++i) {
        const vec3 position = load_position(vertices, contents.at[cluster.contents + corners[i]]);
        const vec4 clip = clip_from_world * vec4(linear * position + translation, 1.0);
        is_clipped = is_clipped || clip.z >= clip.w;
        points[i] = (clip.xy * (0.5 / clip.w) + 0.5) * size - 0.5;
      }
      const bool keep = may_be_seen(grid, front, points[0], points[1], points[2]) || is_clipped;
      mask |= uint(keep) << (triangle - first);
    }
    pass.masks.at[index].words[first / 32] = mask;
    kept += bitCount(mask);
  }
  return kept;
}

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.drawn_list.at[0].count) return;
  const DrawnCluster cluster = pass.drawn.at[index];
  const bool is_filtered = (cluster.bucket_flags & bucket_filtered) != 0;
  pass.triangle_places.at[index] = is_filtered ? filter_cluster(index, cluster) : 0;
}
