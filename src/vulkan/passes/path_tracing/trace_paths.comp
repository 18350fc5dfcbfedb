#version 460

// Adds one path to the means of each pixel in a band of the picture.

#include "vulkan/rays/inputs.glsl"

layout(local_size_x = patch_side, local_size_y = patch_side) in;

#include "vulkan/passes/path_tracing/path_tracing.h"

layout(constant_id = 4) const bool has_ground = false;
PUSH_CONSTANTS {  // The members of TracePaths.
  RayInputs rays;
  ADDRESS(PathMeans) means;
  uint first_row;
};
UNIFORMS(path_settings_slot) SettingsBlock { PathSettings settings; };

#include "vulkan/passes/path_tracing/path.glsl"

// Clear panes are no bounces, so a path may take this many steps more.
const uint most_panes = 16;

Path start_path(vec2 pixel) {
  const vec3 step = ray_through(pixel);
  const float near = distance_at(1.0);
  Path path;
  path.ray = Ray(point_at(pixel, near), normalize(step), 0.0,
                 (min(1.0 / max(inverse_distance(0.0), 0.0), endless) - near) * length(step));
  path.throughput = vec3(1.0);
  path.light = path.absorption = path.scattered_at = vec3(0.0);
  path.density = path.least_roughness = 0.0;
  // The pixel's other paths cover the rest of it.
  path.cone = 0.35 * vec2(pixel_width(near), view.pixel_size.y);
  path.channel = no_channel;
  path.bounces = 0;
  return path;
}

// A path that has only passed panes shows the background, as transmission/glass.frag does.
float show_background(inout Path path) {
  const float clear = min_of(path.throughput);
  const vec3 far = panorama_light(panorama_place(path.ray.direction));
  path.light +=
      (path.throughput - clear) * mix(far, settings.background.rgb, settings.background.a);
  return 1.0 - clear;
}

// The share of the light that the scene keeps from a point of the ground.
float ground_shadow(vec3 position) {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const Face face = Face(position, up, 0.0, 2e-6 * max_of(abs(position) + abs(rays.camera)));
  float arriving = pi * mean_of(irradiance_on(up).rgb);
  for (uint i = 0; i < rays.light_count; ++i) {
    vec3 to_light;
    const vec3 irradiance = incident_light(rays.lights.at[i], position, to_light);
    arriving += mean_of(irradiance) * saturate(to_light.y);
  }
  float blocked = 0.0;
  [[dont_unroll]] for (uint number = 0; number < 3; ++number) {
    const uint kind = number < 2 ? lit_by_environment : lit_by_punctual_lights;
    if (!IS_LIT(kind)) continue;
    const LightSample aimed = number == 1 ? environment_towards(diffuse_direction(up, next_pair()))
                                          : sample_light(kind, position, up, 0.0);
    const float cosine = saturate(aimed.direction.y);
    if (cosine == 0.0) continue;
    blocked += mean_of(aimed.light * (1.0 - find_visibility(face, aimed, true))) * cosine /
               (number < 2 ? aimed.density + cosine / pi : 1.0);
  }
  return blocked / max(arriving, 1e-30);
}

PathMeans follow_path(vec2 pixel) {
  const uint seed = sequence_seed;
  PathMeans found =
      PathMeans(vec4(0.0, 0.0, 0.0, 1.0), vec3(0.0), 0.0, vec3(0.0), 0.0, 0.0, 0.0, 0.0);
  Path path = start_path(pixel);
  for (uint step = 0; step <= settings.bounces + most_panes; ++step) {
    sequence_seed = hash(seed, step);
    Hit hit;
    const uint flags = path.bounces == 0 ? gl_RayFlagsCullBackFacingTrianglesEXT : 0;
    if (!find_hit(path.ray, flags, false, hit)) {
      if (path.bounces == 0) found.light.a = show_background(path);
      if (path.bounces > 0) add_environment(path);
      break;
    }
    vec3 albedo;
    vec3 normal;
    visit(path, hit, albedo, normal);
    if (step == 0) {
      found.albedo = albedo;
      found.normal = normal;
      found.distance = distance_at(1.0) + hit.distance / length(ray_through(pixel));
      found.coverage = 1.0;
    }
    if (!(max_of(path.throughput) > 0.0)) break;
  }
  found.light.rgb = storable(path.light);
  return found;
}

void main() {
  const uvec2 pixel = gl_GlobalInvocationID.xy + uvec2(0, first_row);
  if (any(greaterThanEqual(pixel, view.resolution))) return;
  sequence_index = settings.earlier_samples;
  sequence_seed = hash(pixel.x, pixel.y);
  const vec2 place = pixel + next_pair();
  PathMeans found = follow_path(place);

  const float to_ground = distance_to_level(place, settings.ground_height);
  if (has_ground && found.coverage == 0.0 && to_ground < endless) {
    found.shadow = storable(vec3(ground_shadow(point_at(place, to_ground)))).x;
    found.normal = vec3(0.0, 1.0, 0.0);
    found.ground = 1.0;
  }
  found.square = dot(signal_of(found), signal_of(found));

  const uint index = pixel.y * view.resolution.x + pixel.x;
  if (settings.earlier_samples > 0) {
    const PathMeans earlier = means.at[index];
    const float weight = 1.0 / (settings.earlier_samples + 1);
#define BLEND(field) mix(earlier.field, found.field, weight)
    found = PathMeans(BLEND(light), BLEND(albedo), BLEND(square), BLEND(normal), BLEND(distance),
                      BLEND(coverage), BLEND(ground), BLEND(shadow));
  }
  means.at[index] = found;
}
