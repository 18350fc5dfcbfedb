#version 460

// Finds the light that fog in each froxel would scatter towards the camera, and blends it with that
// of earlier frames.

#include "shading/fog.h"
#include "vulkan/lighting/ambient.glsl"
#include "vulkan/lighting/light_range.glsl"
#include "vulkan/lighting/probes.glsl"
#include "vulkan/lighting/shadows.glsl"
#include "vulkan/passes/fog/fog.h"

layout(local_size_x = patch_side, local_size_y = patch_side) in;
layout(constant_id = 4) const bool has_light_grid = false;
layout(constant_id = 5) const bool has_earlier = false;
PUSH_CONSTANTS { LightFog pass; };
SAMPLED(first_free_sampled_slot) sampler3D earlier_light;
STORED(0) image3D result;

vec3 ambient_light(vec3 position, vec3 way, float distance) {
  mat2x3 light = mat2x3(irradiance_on(way).rgb, irradiance_on(-way).rgb);
  if (HAS_EFFECT(effect_probes)) {
    // A place that no probe sees is a tight one, and so dark.
    const ProbeLight probed = read_probes(find_site(position, -way, distance), 0.0);
    const mat2x4 found = mat2x4(probe_light(probed, way), probe_light(probed, -way));
    light = mat2x3(light[0] * found[0].a + found[0].rgb, light[1] * found[1].a + found[1].rgb);
  }
  return scatter_ambient(pass.anisotropy, light[0], light[1]);
}

// `size` is that of the froxel, over which a lamp inside it is spread.
vec3 punctual_light(vec2 pixel, vec3 position, vec3 way, float size) {
  const LightRange range = lights_at(pass.light_grid, has_light_grid, pixel, position);
  vec3 sum = vec3(0.0);
  for (uint i = 0; i < range.count; ++i) {
    const LightData light = pass.lights.at[light_in(pass.light_grid, range, i)];
    vec3 to_light;
    vec3 irradiance = incident_light(light, position, to_light);
    if (max_of(irradiance) == 0.0) continue;
    if (light.position.w != 0.0) irradiance *= lamp_in_froxel(light.position.xyz - position, size);
    sum += irradiance * (fog_phase(pass.anisotropy, dot(to_light, way)) *
                         unshadowed(pass.shadow_maps, light, position, to_light));
  }
  return sum;
}

vec3 blend_with_earlier(vec3 light, vec3 center) {
  const vec4 clip = pass.earlier.clip_from_world * vec4(center, 1.0);
  const float distance = dot(pass.earlier.distance_from_world, vec4(center, 1.0));
  if (!(max(abs(clip.x), abs(clip.y)) < clip.w)) return light;
  const vec3 place =
      vec3(clip.xy / clip.w * 0.5 + 0.5, slice_at(pass.earlier_slices, distance) / fog_slice_count);
  return mix(textureLod(earlier_light, place, 0.0).rgb, light, pass.weight);
}

void main() {
  const ivec3 froxel = ivec3(gl_GlobalInvocationID);
  const ivec2 size = imageSize(result).xy;
  if (any(greaterThanEqual(froxel.xy, size))) return;
  const vec2 pixels_each = vec2(view.resolution) / size;
  const vec2 middle = (froxel.xy + 0.5) * pixels_each;
  const float distance = slice_start(lighting.fog, froxel.z + 0.5);
  const vec3 center = point_at(middle, distance);
  const vec3 way = normalize(ray_through(middle));
  const float thickness =
      slice_start(lighting.fog, froxel.z + 1) - slice_start(lighting.fog, froxel.z);

  vec3 light = ambient_light(center, way, distance);
  [[dont_unroll]] for (uint i = 0; i < samples_per_froxel; ++i) {
    const vec3 offset = place_in_froxel(pass.frame, i);
    const vec2 pixel = (froxel.xy + offset.xy) * pixels_each;
    const vec3 position = point_at(pixel, slice_start(lighting.fog, froxel.z + offset.z));
    light += punctual_light(pixel, position, way, thickness) / samples_per_froxel;
  }
  if (has_earlier) light = blend_with_earlier(light, center);
  imageStore(result, froxel, vec4(storable(light), 0.0));
}
