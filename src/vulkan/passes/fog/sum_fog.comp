#version 460

// Walks away from the camera through one column of froxels, and sums their fog for fog.glsl.

#include "vulkan/lighting/environment.glsl"
#include "vulkan/passes/fog/fog.h"
#include "vulkan/shaders/math.glsl"
#include "vulkan/shaders/view.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
PUSH_CONSTANTS { SumFog pass; };
SAMPLED(first_free_sampled_slot) sampler3D froxel_light;
STORED(0) image3D sums;

// Nothing is seen through more, and a larger step between columns would show.
const float thickest = 24.0;

// The optical depth of the height fog along a stretch of a ray.
float height_fog(vec3 start, vec3 way, float length) {
  const float lowest = start.y + min(way.y * length, 0.0);
  const float fall = abs(way.y) * length * pass.rate_of_fall;
  const float mean = fall > 1e-3 ? (1.0 - exp(-fall)) / fall : 1.0;
  return min(pass.density * length * mean, 1e20) *
         exp(clamp((pass.height - lowest) * pass.rate_of_fall, -80.0, 40.0));
}

// Where a ray enters and leaves a shape that reaches from -1 to 1.
vec2 stretch_within(bool is_sphere, vec3 start, vec3 way) {
  if (is_sphere) {
    const float nearest = -dot(start, way) / dot(way, way);
    const vec3 aside = start + way * nearest;
    return nearest + vec2(-1.0, 1.0) * sqrt(max(1.0 - dot(aside, aside), 0.0) / dot(way, way));
  }
  const vec3 pace = 1.0 / mix(way, vec3(1e-20), lessThan(abs(way), vec3(1e-20)));
  return vec2(max_of(-start * pace - abs(pace)), min_of(-start * pace + abs(pace)));
}

float volume_fog(FogVolumeData volume, vec3 start, vec3 way, float length) {
  start = volume.local_from_world * (start - volume.center);
  way = volume.local_from_world * way;
  const vec2 stretch = clamp(stretch_within(volume.is_sphere != 0, start, way), 0.0, length);
  if (!(stretch.y > stretch.x)) return 0.0;
  const vec3 middle = start + way * (0.5 * (stretch.x + stretch.y));
  const float within =
      1.0 - (volume.is_sphere != 0 ? sqrt(dot(middle, middle)) : max_of(abs(middle)));
  const float share = volume.softness > 0.0 ? smoothstep(0.0, volume.softness, within) : 1.0;
  return volume.density * share * (stretch.y - stretch.x);
}

void main() {
  const ivec2 column = ivec2(gl_GlobalInvocationID.xy);
  const ivec2 size = imageSize(sums).xy;
  if (any(greaterThanEqual(column, size))) return;
  const vec2 pixel = (column + 0.5) * view.resolution / size;
  const float way_per_distance = length(ray_through(pixel));
  const vec3 way = ray_through(pixel) / way_per_distance;

  vec3 light = vec3(0.0);
  float depth = 0.0;
  float opacity = 0.0;
  for (int slice = 0; slice < fog_slice_count; ++slice) {
    const float near = slice_start(lighting.fog, slice);
    const float far = slice + 1 < fog_slice_count ? slice_start(lighting.fog, slice + 1) : endless;
    const vec3 start = point_at(pixel, near);
    const float length =
        max(min(far * way_per_distance, lighting.fog.reach) - near * way_per_distance, 0.0);
    vec4 fog = vec4(pass.color, 1.0) * height_fog(start, way, length);
    for (uint i = 0; i < pass.volume_count; ++i) {
      const FogVolumeData volume = pass.volumes.at[i];
      fog += vec4(volume.color, 1.0) * volume_fog(volume, start, way, length);
    }

    // Where there is no fog yet, the colour is that which fog would have.
    const vec3 albedo = fog.a > 0.0 ? fog.rgb / fog.a : vec3(1.0);
    const vec3 color = albedo * texelFetch(froxel_light, ivec3(column, slice), 0).rgb;
    const float stopped = exp(-depth) * (fog.a > 1e-3 ? 1.0 - exp(-fog.a) : fog.a);
    light += color * stopped;
    opacity += stopped;
    depth = min(depth + fog.a, thickest);
    const vec3 mean = opacity > 1e-20 ? light / opacity : color;
    if (slice == 0) imageStore(sums, ivec3(column, 0), vec4(mean, 0.0));
    imageStore(sums, ivec3(column, slice + 1), vec4(mean, depth));
  }
}
