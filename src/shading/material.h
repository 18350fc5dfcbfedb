// Evaluates a material at a point, for pixels and for rays alike. Define first: brdf.h's needs,
// HAS_MAP(map), MATERIAL, read_map, face_normal, is_front_face, object_scale, and the interpolated
// world_position, world_normal, world_tangent, uvs and vertex_color.
#ifndef DIORAMA_SHADING_MATERIAL_H
#define DIORAMA_SHADING_MATERIAL_H

#include "shading/brdf.h"

// What a map reads as until its texture arrives.
Vec4 stand_in(uint map) {
  if (map == normal_map || map == coat_normal_map) return Vec4(0.5, 0.5, 1.0, 1.0);
  if (map == metallic_roughness_map) return Vec4(1.0, 1.0, 0.0, 1.0);
  if (map == specular_glossiness_map) return Vec4(default_f0);
  return Vec4(map == emissive_map ? 0.0 : 1.0);
}

// 1 where the material has no such map.
Vec4 sample_map(uint map) {
  if (!HAS_MAP(map)) return Vec4(1.0);
  const uint entry = MATERIAL.maps[map].entry;
  if (entry == no_entry) return stand_in(map);
  Vec2 uv = Vec2(uvs);
  if (HAS(feature_mapped_uvs)) {
    const Vec3 chosen = Vec3(MATERIAL.maps[map].uv_set == 0 ? uv : Vec2(uvs.z, uvs.w), 1.0);
    uv = Vec2(dot(chosen, MATERIAL.maps[map].u_from_uv), dot(chosen, MATERIAL.maps[map].v_from_uv));
  }
  return read_map(map, entry, uv);
}

Vec4 find_base_color() {
  Vec4 color = MATERIAL.base_color * sample_map(base_color_map);
  if (HAS(feature_vertex_colors)) color *= vertex_color;
  return color;
}

Vec3 find_emission() { return MATERIAL.emissive * Vec3(sample_map(emissive_map)); }

// MikkTSpace bakes against the interpolated vectors as they are, not normalised.
Vec3 from_tangent_space(Vec3 v) {
  const Vec3 bitangent =
      cross(world_normal, Vec3(world_tangent)) * select(world_tangent.w < 0.0, -1.0, 1.0);
  return v.x * Vec3(world_tangent) + v.y * bitangent + v.z * world_normal;
}

Vec3 unmapped_normal() {
  if (HAS(feature_flat_normals)) return face_normal();
  return unit(select(is_front_face(), world_normal, -world_normal));
}

Vec3 find_normal(uint map, Float scale) {
  if (HAS(feature_flat_normals)) return face_normal();
  Vec3 normal = world_normal;
  if (HAS_MAP(map))
    normal = from_tangent_space((Vec3(sample_map(map)) * 2.0 - 1.0) * Vec3(scale, scale, 1.0));
  return unit(select(is_front_face(), normal, -normal));
}

void find_reflectance(INOUT(Surface) surface) {
  surface.dielectric_f0 = Vec3(default_f0);
  surface.dielectric_f90 = 1.0;
  if (HAS(feature_specular_glossiness)) {
    const Vec4 texel = sample_map(specular_glossiness_map);
    surface.metallic = 0.0;
    surface.roughness = saturate(1.0 - (1.0 - MATERIAL.roughness) * texel.w);
    surface.dielectric_f0 = saturate(MATERIAL.dielectric_f0 * Vec3(texel));
    return;
  }
  const Vec4 texel = sample_map(metallic_roughness_map);
  surface.metallic = saturate(MATERIAL.metallic * texel.z);
  surface.roughness = saturate(MATERIAL.roughness * texel.y);
  if (HAS(feature_specular)) {
    surface.dielectric_f90 = saturate(MATERIAL.specular * sample_map(specular_map).w);
    surface.dielectric_f0 =
        saturate(MATERIAL.dielectric_f0 * Vec3(sample_map(specular_color_map))) *
        surface.dielectric_f90;
  }
}

Vec2 find_roughness_and_metalness() {
  Surface surface;
  find_reflectance(surface);
  return Vec2(surface.roughness, surface.metallic);
}

void find_grain(INOUT(Surface) surface) {
  Vec2 along = MATERIAL.anisotropy;
  if (HAS_MAP(anisotropy_map)) {
    const Vec3 texel = Vec3(sample_map(anisotropy_map));
    const Vec3 turn = unit(Vec3(Vec2(texel) * 2.0 - 1.0, 0.0));
    along = (along * turn.x + Vec2(-along.y, along.x) * turn.y) * texel.z;
  }
  surface.grain_alpha = mix(square(surface.roughness), 1.0, saturate(dot(along, along)));
  const Vec3 grain = from_tangent_space(Vec3(along.x + 1e-6, along.y, 0.0));
  surface.grain = unit(grain - surface.normal * dot(grain, surface.normal));
}

void find_layers(INOUT(Surface) surface) {
  if (HAS(feature_coat)) {
    surface.coat = saturate(MATERIAL.coat * sample_map(coat_map).x);
    surface.coat_roughness = saturate(MATERIAL.coat_roughness * sample_map(coat_roughness_map).y);
    surface.coat_normal = find_normal(coat_normal_map, MATERIAL.coat_normal_scale);
  }
  if (HAS(feature_sheen)) {
    surface.sheen_color = saturate(MATERIAL.sheen_color * Vec3(sample_map(sheen_color_map)));
    surface.sheen_roughness =
        saturate(MATERIAL.sheen_roughness * sample_map(sheen_roughness_map).w);
  }
  if (HAS(feature_film)) {
    const Vec2 range = MATERIAL.film_thickness;
    surface.film_thickness = mix(range.x, range.y, sample_map(film_thickness_map).y);
    surface.film_ior = max(Float(MATERIAL.film_ior), 1.0);
    surface.film =
        saturate(MATERIAL.film * sample_map(film_map).x) * saturate(surface.film_thickness);
  }
}

void find_interior(INOUT(Surface) surface) {
  if (HAS(feature_transmission)) {
    surface.transmission = saturate(MATERIAL.transmission * sample_map(transmission_map).x);
  }
  if (HAS(feature_diffuse_transmission)) {
    surface.diffuse_transmission =
        saturate(MATERIAL.diffuse_transmission * sample_map(diffuse_transmission_map).w);
    surface.diffuse_transmission_color = saturate(MATERIAL.diffuse_transmission_color *
                                                  Vec3(sample_map(diffuse_transmission_color_map)));
  }
  if (HAS(feature_volume)) {
    surface.thickness = MATERIAL.thickness * sample_map(thickness_map).y * object_scale();
    surface.absorption = MATERIAL.absorption;
  }
}

Surface find_surface(Vec3 base_color) {
  Surface surface;
  surface.position = world_position;
  surface.normal = find_normal(normal_map, MATERIAL.normal_scale);
  surface.base_color = saturate(base_color);
  surface.occlusion = 1.0;
  if (HAS_MAP(occlusion_map)) {
    surface.occlusion = mix(1.0, sample_map(occlusion_map).x, MATERIAL.occlusion_strength);
  }
  find_reflectance(surface);
  if (HAS(feature_anisotropy)) find_grain(surface);
  find_layers(surface);
  find_interior(surface);
  return surface;
}

#endif
