// Lights the material at a fragment. Include it after declaring push constants with a
// `DrawSurfaces surfaces`.

#include "render/passes/shadows/shadows.glsl"
#include "render/passes/surfaces/material.glsl"
#include "render/shaders/ambient.glsl"

struct Shaded {
  vec3 light;  // All but what is seen through the surface.
  Surface surface;
  Response response;
};

// Where the list of this fragment's cell begins and ends.
uvec2 listed_lights() {
  if (!HAS(feature_light_grid)) return uvec2(0);
  const uint cell = light_cell(lighting.grid, this_pixel(), world_position);
  return uvec2(surfaces.light_grid.at[cell], surfaces.light_grid.at[cell + 1]);
}

vec3 punctual_light(Surface surface, Response response, LightData light) {
  vec3 to_light;
  vec3 scattered = incident_light(light, surface.position, to_light);
  scattered *= scatter_light(surface, response, to_light);
  if (HAS(feature_shadows) && !HAS(feature_receives_no_shadow) && max_of(scattered) > 0.0) {
    vec3 normal = surface.normal;
    if (HAS_MAP(normal_map)) normal = unit(world_normal);
    scattered *= unshadowed(surfaces.shadow_maps, light, surface.position, normal);
  }
  return scattered;
}

// The heat of 1, 2, 4 and so on, for the cascades of the first directional light that has any.
vec3 cascade_color(vec3 position) {
  for (uint i = 0; i < lighting.light_count; ++i) {
    const LightData light = surfaces.lights.at[i];
    if (light.position.w != 0.0 || light.shadow_count == 0) continue;
    return heat(1u << choose_shadow_map(surfaces.shadow_maps, light, position));
  }
  return vec3(0.0);
}

vec3 punctual_lights(Surface surface, Response response) {
  const uint everywhere = lighting.light_count;
  const uvec2 listed = listed_lights();
  const uint count = everywhere + listed.y - listed.x;
  vec3 light = vec3(0.0);
  if (count == 0) return light;
  uint i = 0;
  do {
    uint index = i;
    if (HAS(feature_light_grid) && i >= everywhere)
      index = surfaces.light_grid.at[listed.x + i - everywhere];
    light += punctual_light(surface, response, surfaces.lights.at[index]);
  } while (++i < count);
  return light;
}

Occlusion find_occlusion() {
  float confidence;
  Occlusion occlusion = occlusion_here(distance_at(gl_FragCoord.z), confidence);
  // The image knows only solid surfaces. Others share in it where they lie on one, as decals do.
  if (HAS(feature_blended | feature_transmission | feature_points | feature_lines))
    occlusion = scaled(occlusion, saturate(2.0 * confidence));
  if (HAS(feature_receives_no_shadow)) occlusion.shadow = 0.0;
  return occlusion;
}

vec3 debug_color(Surface surface, Occlusion occlusion) {
  if (debug_view == debug_normals) return surface.normal * 0.5 + 0.5;
  if (debug_view == debug_roughness) return vec3(surface.roughness);
  if (debug_view == debug_metalness) return vec3(surface.metallic);
  if (debug_view == debug_occlusion)
    return vec3(min(surface.occlusion, saturate(1.0 - occlusion.blocked.w)));
  if (debug_view == debug_lights)
    return heat(lighting.light_count + listed_lights().y - listed_lights().x);
  if (debug_view == debug_cascades) return cascade_color(surface.position);
  if (debug_view == debug_detail) return detail_color(uintBitsToFloat(object_facts.z));
  return surface.base_color;
}

Shaded shade(vec3 base_color) {
  Shaded shaded;
  if (HAS(feature_unlit)) {
    const bool has_value = debug_view <= debug_base_color;
    shaded.light = storable(base_color) * float(has_value);
    if (debug_view == debug_detail) shaded.light = detail_color(uintBitsToFloat(object_facts.z));
    return shaded;
  }
  const Surface surface = find_surface(base_color);
  const Response response = respond(surface, -normalize(ray_through(gl_FragCoord.xy)));
  const Occlusion occlusion = HAS(feature_occlusion) ? find_occlusion() : unoccluded;
  vec3 light =
      environment_light(surface, response,
                        HAS(feature_occlusion) ? gather_past(occlusion, surface, response)
                                               : gather_freely(surface, response.to_viewer));
  if (HAS(feature_emissive))
    light += MATERIAL.emissive * sample_map(emissive_map).rgb * response.below_coat;
  if (HAS(feature_punctual_lights)) light += punctual_lights(surface, response);
  if (debug_view != debug_off) light = debug_color(surface, occlusion);
  return Shaded(storable(light), surface, response);
}
