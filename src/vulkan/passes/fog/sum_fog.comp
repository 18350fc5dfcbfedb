#version 460

// Walks away from the camera through one column of froxels, and sums their fog for fog.glsl.

#include "shading/fog.h"
#include "vulkan/lighting/environment.glsl"
#include "vulkan/passes/fog/fog.h"
#include "vulkan/shaders/view.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
PUSH_CONSTANTS { SumFog pass; };
SAMPLED(first_free_sampled_slot) sampler3D froxel_light;
STORED(0) image3D sums;

void main() {
  const ivec2 column = ivec2(gl_GlobalInvocationID.xy);
  const ivec2 size = imageSize(sums).xy;
  if (any(greaterThanEqual(column, size))) return;
  const vec2 pixel = (column + 0.5) * view.resolution / size;
  const float pace = length(ray_through(pixel));
  const vec3 way = ray_through(pixel) / pace;

  FogColumn so_far = FogColumn(vec3(0.0), 0.0, 0.0);
  for (uint slice = 0; slice < fog_slice_count; ++slice) {
    const vec3 start = point_at(pixel, slice_start(lighting.fog, slice));
    const float span = span_of_slice(lighting.fog, slice, pace);
    vec4 fog = vec4(pass.everywhere.color, 1.0) * height_fog(pass.everywhere, start, way, span);
    for (uint i = 0; i < pass.volume_count; ++i) {
      const FogVolumeData volume = pass.volumes.at[i];
      fog += vec4(volume.color, 1.0) * volume_fog(volume, start, way, span);
    }
    const vec4 sum =
        extend_column(so_far, fog, texelFetch(froxel_light, ivec3(column, slice), 0).rgb);
    if (slice == 0) imageStore(sums, ivec3(column, 0), vec4(sum.rgb, 0.0));
    imageStore(sums, ivec3(column, slice + 1), sum);
  }
}
