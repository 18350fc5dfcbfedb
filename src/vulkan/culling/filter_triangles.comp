#version 460

// Marks the triangles of a drawn cluster that may be seen. Step 0 drops those that face away or
// miss every sample, and draws the depth of the small ones; step 1 drops the small ones that lie
// behind that. It errs towards keeping a triangle, since the rasteriser has the last word.

#include "shading/math.h"
#include "vulkan/culling/coarse_triangle.glsl"

layout(local_size_x = list_group_size) in;
layout(constant_id = 2) const uint sample_count = 1;
UNIFORMS(culling_slot) CullingBlock { CullingData culling; };
PUSH_CONSTANTS { FilterTriangles pass; };

// A triangle is small if it fits in a square of this many pixels a side.
const uint window = 3 - sample_count / 4;

// What one thread works with.
struct Job {
  DrawnCluster cluster;
  CoarseProjection projection;
  ADDRESS(uint) contents;
  ADDRESS(uint) depths;  // The bits of positive floats, which order as the floats do.
  vec2 resolution;
  float snap;
};

CoarseTriangle load(Job job, uint number) {
  const uvec3 words = job.cluster.contents + vertex_count(job.cluster) +
                      load_triangle(job.contents, job.cluster, number);
  return project_triangle(
      job.projection, job.snap,
      uvec3(job.contents.at[words.x], job.contents.at[words.y], job.contents.at[words.z]));
}

// The first and last pixels that may have a sample in the triangle.
vec4 pixels_of(Job job, CoarseTriangle triangle) {
  const float reach = sample_count == 1 ? 0.0 : 0.375;
  return vec4(max(ceil(triangle.low - reach), 0.0),
              min(floor(triangle.high + reach), job.resolution - 1.0));
}

// Sorts the triangles into those to keep, those to test sample by sample, and the rest.
TriangleMask sort_triangles(Job job) {
  // The picture's Y points down, which makes an anticlockwise triangle's area negative.
  float front = has_flag(job.cluster, bucket_mirrored) ? 1.0 : -1.0;
  if (has_flag(job.cluster, bucket_double_sided)) front = 0.0;
  TriangleMask mask = TriangleMask(uvec4(0), uvec4(0));
  const uint count = corner_count(job.cluster);
  uint number = 0;
  do {
    const CoarseTriangle triangle = load(job, number);
    const vec4 pixels = pixels_of(job, triangle);
    const vec2 last = pixels.zw - pixels.xy;
    const bool is_unseen = min(last.x, last.y) < 0.0 || faces_away(triangle, front);
    const bool is_small = max(last.x, last.y) < window;
    const uvec4 bit = bit_at(number);
    mask.kept |= bit * uint(!triangle.is_known || (!is_unseen && !is_small));
    mask.small |= bit * uint(triangle.is_known && !is_unseen && is_small);
  } while (3 * ++number < count);
  return mask;
}

// A bit for each sample of the window at `pixels.xy` that the triangle may cover, and surely does.
uvec2 find_coverage(CoarseTriangle triangle, vec4 pixels) {
  const mat3 edges = edges_around(triangle, pixels.xy);
  const vec2 last = pixels.zw - pixels.xy;

  uvec2 coverage = uvec2(0);
  [[unroll]] for (uint i = 0; i < 16; ++i) {
    if (i >= window * window * sample_count) break;
    const vec2 pixel = vec2(i / sample_count % window, i / sample_count / window);
    vec2 offset = pixel;
    if (sample_count > 1) offset += sample_offset(i % 4);
    const float least = min_of(edges * vec3(offset, 1.0));
    const bool is_in_box = all(lessThanEqual(pixel, last));
    coverage |= mix(uvec2(0), uvec2(1u << i), bvec2(is_in_box && least >= -1.0, least > 1.0));
  }
  return coverage;
}

// Returns whether a small triangle may be the nearest so far at some sample.
bool test_samples(Job job, CoarseTriangle triangle, bool draws_depth) {
  const vec4 pixels = pixels_of(job, triangle);
  uvec2 coverage = find_coverage(triangle, pixels);
  if (coverage.x == 0) return false;
  const uint width = uint(job.resolution.x);
  const uint first = (uint(pixels.y) * width + uint(pixels.x)) * sample_count;
  const uint row_size = window * sample_count;
  bool is_seen = false;
  do {
    const uint bit = take_bit(coverage.x);
    const uint row = uint(bit >= row_size) + uint(bit >= 2 * row_size);
    const uint place = first + bit + row * (width * sample_count - row_size);
    const float depth = uintBitsToFloat(job.depths.at[place]);
    is_seen = is_seen || triangle.nearest >= depth;
    if (draws_depth && (coverage.y >> bit & 1) != 0 && triangle.farthest > depth) {
      atomicMax(job.depths.at[place], floatBitsToUint(triangle.farthest));
    }
  } while (coverage.x != 0 && (draws_depth || !is_seen));
  return is_seen;
}

Job make_job(DrawnCluster cluster) {
  const uint object = cluster.object;
  const vec3 translation = from_camera(pass.objects.at[object].translation_high,
                                       pass.objects.at[object].translation_low);
  return Job(cluster,
             make_projection(pass.objects.at[object].linear, translation,
                             pass.clusters.at[cluster.index].center,
                             pass.clusters.at[cluster.index].extent),
             pass.contents, pass.depths, view.resolution, culling.snap);
}

uint filter_cluster(uint index, DrawnCluster cluster) {
  Job job = make_job(cluster);
  const bool is_first_step = pass.step == 0;
  const bool draws_depth = is_first_step && !has_flag(cluster, bucket_blended | bucket_masked);
  TriangleMask mask;
  if (is_first_step) {
    mask = sort_triangles(job);
  } else {
    mask = pass.masks.at[index];
  }
  uvec4 pending = mask.small;
  if (pending != uvec4(0)) {
    do {
      const uint number = take_bit(pending);
      mask.small ^= bit_at(number) * uint(!test_samples(job, load(job, number), draws_depth));
    } while (pending != uvec4(0));
  }
  pass.masks.at[index] = mask;
  const ivec4 counts = bitCount(mask.kept | mask.small);
  return counts.x + counts.y + counts.z + counts.w;
}

void main() {
  const uint index = LIST_INDEX;
  if (index >= pass.drawn_list.at[0].count) return;
  if (pass.step == 1 && pass.triangle_places.at[index] == 0) return;
  const DrawnCluster cluster = pass.drawn.at[index];
  pass.triangle_places.at[index] =
      has_flag(cluster, bucket_filtered) ? filter_cluster(index, cluster) : 0;
}
