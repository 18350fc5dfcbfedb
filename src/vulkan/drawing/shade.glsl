// Lights the material at a fragment. Include it after declaring push constants with a
// `DrawSurfaces surfaces`.

#include "vulkan/drawing/fragment.glsl"
#include "vulkan/lighting/fog.glsl"
#include "vulkan/lighting/light_range.glsl"
#include "vulkan/lighting/shadows.glsl"
#include "vulkan/lighting/signals.glsl"

struct Shaded {
  vec3 light;  // All but what is seen through the surface.
  Surface surface;
  Response response;
  vec4 fog;  // As `fog_at` gives it. It is not in `light` yet.
};

// Only these are in the pictures from which occlusion and rays start.
bool is_solid() {
  return !HAS(feature_blended | feature_transmission | feature_points | feature_lines);
}
bool is_traced() { return is_solid() && HAS_EFFECT(effect_rays); }

LightRange lights_here() {
  return lights_at(surfaces.light_grid, PASS_HAS(pass_light_grid), gl_FragCoord.xy, world_position);
}

vec3 punctual_light(Surface surface, Response response, LightData light) {
  vec3 to_light;
  vec3 scattered = incident_light(light, surface.position, to_light);
  scattered *= scatter_light(surface, response, to_light);
  if (PASS_HAS(pass_shadows) && !HAS(feature_receives_no_shadow) && !is_traced() &&
      max_of(scattered) > 0.0) {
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
  const LightRange range = lights_here();
  vec3 light = vec3(0.0);
  if (range.count == 0) return light;
  uint i = 0;
  do {
    const uint index = PASS_HAS(pass_light_grid) ? light_in(surfaces.light_grid, range, i) : i;
    light += punctual_light(surface, response, surfaces.lights.at[index]);
  } while (++i < range.count);
  return light;
}

Occlusion find_occlusion() {
  float confidence;
  Occlusion occlusion = occlusion_at(gl_FragCoord.xy, distance_at(gl_FragCoord.z), confidence);
  // Other surfaces share in it where they lie on a solid one, as decals do.
  if (!is_solid()) occlusion = scaled(occlusion, saturate(2.0 * confidence));
  if (HAS(feature_receives_no_shadow)) occlusion.shadow = 0.0;
  return occlusion;
}

RaySignals find_signals(vec3 to_viewer) {
  const float distance = distance_at(gl_FragCoord.z);
  const vec3 position = point_at(gl_FragCoord.xy, distance);
  const vec3 normal = unmapped_normal();
  float confidence;
  RaySignals signals = read_signals(position, normal, distance, confidence);
  if (!is_solid()) {
    const RaySignals probed = probe_signals(position, normal, to_viewer, distance);
    signals = blended(probed, signals, saturate(2.0 * confidence));
  }
  if (!is_solid() || HAS(feature_receives_no_shadow)) signals.unshadowed = vec3(1.0);
  return signals;
}

vec3 debug_color(Surface surface, float open) {
  if (debug_view == debug_normals) return surface.normal * 0.5 + 0.5;
  if (debug_view == debug_roughness) return vec3(surface.roughness);
  if (debug_view == debug_metallic) return vec3(surface.metallic);
  if (debug_view == debug_occlusion) return vec3(min(surface.occlusion, saturate(open)));
  if (debug_view == debug_lights) return heat(lights_here().count);
  if (debug_view == debug_cascades) return cascade_color(surface.position);
  if (debug_view == debug_detail) return detail_color(uintBitsToFloat(object_facts.z));
  return surface.base_color;
}

Shaded shade(vec3 base_color) {
  Shaded shaded;
  shaded.fog = vec4(0.0, 0.0, 0.0, 1.0);
  if (HAS_EFFECT(effect_fog)) shaded.fog = fog_at(gl_FragCoord.xy, distance_at(gl_FragCoord.z));
  if (HAS(feature_unlit)) {
    const bool has_value = debug_view <= debug_base_color;
    shaded.light = storable(base_color) * float(has_value);
    if (debug_view == debug_detail) shaded.light = detail_color(uintBitsToFloat(object_facts.z));
    return shaded;
  }
  Surface surface = find_surface(base_color);
  // Rays find for themselves what the map stands for.
  if (is_traced()) surface.occlusion = 1.0;
  const Response response =
      with_far_side(surface, respond(surface, -normalize(ray_through(gl_FragCoord.xy))));
  const Occlusion occlusion = PASS_HAS(pass_occlusion) ? find_occlusion() : unoccluded();
  Gathered gathered = PASS_HAS(pass_occlusion) ? gather_past(occlusion, surface, response)
                                               : gather_freely(surface, response.to_viewer);
  RaySignals signals = all_open;
  if (HAS_EFFECT(effect_reflections)) {
    signals = find_signals(response.to_viewer);
    gathered = gather_signals(gathered, signals.glossy, signals.matte, surface);
  }
  vec3 light = environment_light(response, gathered);
  if (HAS(feature_emissive)) light += find_emission() * response.below_coat;
  if (PASS_HAS(pass_punctual_lights))
    light += punctual_lights(surface, response) * signals.unshadowed;
  if (debug_view != debug_off) light = debug_color(surface, signals.matte.a - occlusion.blocked.w);
  return Shaded(storable(light), surface, response, shaded.fog);
}

// What reaches the viewer from a surface that lets the share `through` of what lies behind it pass.
// That holds its own fog already.
vec3 fogged(Shaded shaded, vec3 through) {
  if (!HAS_EFFECT(effect_fog)) return shaded.light;
  return surface_behind_fog(shaded.light, through, shaded.fog);
}
