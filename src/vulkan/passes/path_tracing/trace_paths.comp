#version 460

// Adds one path to the means of each pixel in a band of the picture.

#include "vulkan/rays/inputs.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;

#include "vulkan/passes/path_tracing/path_tracing.h"

layout(constant_id = 4) const bool has_ground = false;
PUSH_CONSTANTS {  // The members of TracePaths.
  RayInputs rays;
  ADDRESS(StoredMeans) means;
  uint first_row;
};
UNIFORMS(path_settings_slot) SettingsBlock { PathSettings settings; };

#include "vulkan/lighting/ambient.glsl"
#include "vulkan/rays/light_samples.glsl"
// This needs all that is above.
#include "shading/path.h"

PathMeans follow_path(vec2 pixel) {
  const uint seed = sequence_seed;
  PathMeans found = unpack_means(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0), vec4(0.0), vec4(0.0));
  Path path = start_path(pixel);
  for (uint step = 0; step <= settings.bounces + most_panes; ++step) {
    sequence_seed = hash(seed, step);
    Hit hit;
    const uint flags = path.bounces == 0.0 ? gl_RayFlagsCullBackFacingTrianglesEXT : 0;
    if (!find_hit(path.ray, flags, false, hit)) {
      found.light.a = add_environment(path);
      break;
    }
    travel(path, hit.distance);
    const Face face = load_hit(hit, path.cone.x);
    const Appearance seen =
        visit(path, face, HAS(feature_volume) && HAS(feature_transmission) && !hit.is_front);
    if (step == 0) {
      found.albedo = seen.albedo;
      found.normal = seen.normal;
      found.distance = distance_of_first_hit(pixel, hit.distance);
      found.gloss = seen.gloss;
      found.coverage = 1.0;
    }
    if (!(max_of(path.throughput) > 0.0)) break;
  }
  found.light.rgb = storable(path.light);
  sequence_seed = seed;
  if (has_ground) add_ground(found, pixel);
  return found;
}

void main() {
  const uvec2 pixel = gl_GlobalInvocationID.xy + uvec2(0, first_row);
  if (any(greaterThanEqual(pixel, view.resolution))) return;
  const uint index = pixel.y * view.resolution.x + pixel.x;
  PathMeans sum = unpack_means(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
  if (settings.earlier_samples > 0) sum = load_means(means, index);
  if (has_settled(sum, settings.earlier_samples, settings.tolerance)) return;
  sum = with_path(sum, follow_path(start_sample(pixel.x, pixel.y, sum.count)));
  means.at[index] = StoredMeans(sum.light, vec4(sum.albedo, sum.square),
                                vec4(sum.normal, sum.distance), shares_and_count_of(sum));
}
