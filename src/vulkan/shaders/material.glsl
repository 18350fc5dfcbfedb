// Evaluates a material at a point, for fragments and for rays alike. Define first: the values of
// surfaces/varyings.glsl, MATERIAL, read_map, face_normal, is_front_face and object_scale.

#include "vulkan/shaders/brdf.glsl"

// What a map reads as until its texture arrives.
vec4 stand_in(uint map) {
  if (map == normal_map || map == coat_normal_map) return vec4(0.5, 0.5, 1.0, 1.0);
  if (map == metallic_roughness_map) return vec4(1.0, 1.0, 0.0, 1.0);
  if (map == specular_glossiness_map) return vec4(default_f0);
  return vec4(map == emissive_map ? 0.0 : 1.0);
}

// 1 where the material has no such map.
vec4 sample_map(uint map) {
  if (!HAS_MAP(map)) return vec4(1.0);
  const uint entry = MATERIAL.maps[map].entry;
  if (entry == no_entry) return stand_in(map);
  vec2 uv = uvs.xy;
  if (HAS(feature_mapped_uvs)) {
    const vec3 chosen = vec3(MATERIAL.maps[map].uv_set == 0 ? uvs.xy : uvs.zw, 1.0);
    uv = vec2(dot(MATERIAL.maps[map].u_from_uv, chosen), dot(MATERIAL.maps[map].v_from_uv, chosen));
  }
  return read_map(map, entry, uv);
}

vec4 find_base_color() {
  vec4 color = MATERIAL.base_color * sample_map(base_color_map);
  if (HAS(feature_vertex_colors)) color *= vertex_color;
  return color;
}

vec3 find_emission() { return MATERIAL.emissive * sample_map(emissive_map).rgb; }

// MikkTSpace bakes against the interpolated vectors as they are, not normalised.
vec3 from_tangent_space(vec3 v) {
  const vec3 bitangent =
      cross(world_normal, world_tangent.xyz) * (world_tangent.w < 0.0 ? -1.0 : 1.0);
  return v.x * world_tangent.xyz + v.y * bitangent + v.z * world_normal;
}

vec3 unmapped_normal() {
  if (HAS(feature_flat_normals)) return face_normal();
  return unit(is_front_face() ? world_normal : -world_normal);
}

vec3 find_normal(uint map, float scale) {
  if (HAS(feature_flat_normals)) return face_normal();
  vec3 normal = world_normal;
  if (HAS_MAP(map))
    normal = from_tangent_space((sample_map(map).xyz * 2.0 - 1.0) * vec3(scale, scale, 1.0));
  return unit(is_front_face() ? normal : -normal);
}

void find_reflectance(inout Surface surface) {
  surface.dielectric_f0 = vec3(default_f0);
  surface.dielectric_f90 = 1.0;
  if (HAS(feature_specular_glossiness)) {
    const vec4 texel = sample_map(specular_glossiness_map);
    surface.metallic = 0.0;
    surface.roughness = saturate(1.0 - (1.0 - MATERIAL.roughness) * texel.a);
    surface.dielectric_f0 = saturate(MATERIAL.dielectric_f0 * texel.rgb);
    return;
  }
  const vec4 texel = sample_map(metallic_roughness_map);
  surface.metallic = saturate(MATERIAL.metallic * texel.b);
  surface.roughness = saturate(MATERIAL.roughness * texel.g);
  if (HAS(feature_specular)) {
    surface.dielectric_f90 = saturate(MATERIAL.specular * sample_map(specular_map).a);
    surface.dielectric_f0 = saturate(MATERIAL.dielectric_f0 * sample_map(specular_color_map).rgb) *
                            surface.dielectric_f90;
  }
}

void find_grain(inout Surface surface) {
  vec2 along = MATERIAL.anisotropy;
  if (HAS_MAP(anisotropy_map)) {
    const vec3 texel = sample_map(anisotropy_map).rgb;
    along = mat2(along, -along.y, along.x) * unit(vec3(texel.rg * 2.0 - 1.0, 0.0)).xy * texel.b;
  }
  surface.grain_alpha = mix(square(surface.roughness), 1.0, saturate(dot(along, along)));
  const vec3 grain = from_tangent_space(vec3(along.x + 1e-6, along.y, 0.0));
  surface.grain = unit(grain - surface.normal * dot(grain, surface.normal));
}

void find_layers(inout Surface surface) {
  if (HAS(feature_coat)) {
    surface.coat = saturate(MATERIAL.coat * sample_map(coat_map).r);
    surface.coat_roughness = saturate(MATERIAL.coat_roughness * sample_map(coat_roughness_map).g);
    surface.coat_normal = find_normal(coat_normal_map, MATERIAL.coat_normal_scale);
  }
  if (HAS(feature_sheen)) {
    surface.sheen_color = saturate(MATERIAL.sheen_color * sample_map(sheen_color_map).rgb);
    surface.sheen_roughness =
        saturate(MATERIAL.sheen_roughness * sample_map(sheen_roughness_map).a);
  }
  if (HAS(feature_film)) {
    const vec2 range = MATERIAL.film_thickness;
    surface.film_thickness = mix(range.x, range.y, sample_map(film_thickness_map).g);
    surface.film_ior = max(MATERIAL.film_ior, 1.0);
    surface.film =
        saturate(MATERIAL.film * sample_map(film_map).r) * saturate(surface.film_thickness);
  }
}

void find_interior(inout Surface surface) {
  if (HAS(feature_transmission)) {
    surface.transmission = saturate(MATERIAL.transmission * sample_map(transmission_map).r);
  }
  if (HAS(feature_diffuse_transmission)) {
    surface.diffuse_transmission =
        saturate(MATERIAL.diffuse_transmission * sample_map(diffuse_transmission_map).a);
    surface.diffuse_transmission_color = saturate(MATERIAL.diffuse_transmission_color *
                                                  sample_map(diffuse_transmission_color_map).rgb);
  }
  if (HAS(feature_volume)) {
    surface.thickness = MATERIAL.thickness * sample_map(thickness_map).g * object_scale();
    surface.absorption = MATERIAL.absorption;
  }
}

Surface find_surface(vec3 base_color) {
  Surface surface;
  surface.position = world_position;
  surface.normal = find_normal(normal_map, MATERIAL.normal_scale);
  surface.base_color = saturate(base_color);
  surface.occlusion = 1.0;
  if (HAS_MAP(occlusion_map)) {
    surface.occlusion = mix(1.0, sample_map(occlusion_map).r, MATERIAL.occlusion_strength);
  }
  find_reflectance(surface);
  if (HAS(feature_anisotropy)) find_grain(surface);
  find_layers(surface);
  find_interior(surface);
  return surface;
}
