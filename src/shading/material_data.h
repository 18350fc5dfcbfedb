// A material as back ends draw it, and what specialises the shaders that draw it. Shared between
// C++ and GLSL.
#ifndef DIORAMA_RENDER_MATERIAL_DATA_H
#define DIORAMA_RENDER_MATERIAL_DATA_H

#include "base/shared.h"

DIORAMA_SHARED_BEGIN(render)

// A material's maps, in the order of `for_each_map`.
const uint base_color_map = 0;
const uint metallic_roughness_map = 1;
const uint normal_map = 2;
const uint occlusion_map = 3;
const uint emissive_map = 4;
const uint specular_map = 5;
const uint specular_color_map = 6;
const uint transmission_map = 7;
const uint thickness_map = 8;
const uint diffuse_transmission_map = 9;
const uint diffuse_transmission_color_map = 10;
const uint coat_map = 11;
const uint coat_roughness_map = 12;
const uint coat_normal_map = 13;
const uint sheen_color_map = 14;
const uint sheen_roughness_map = 15;
const uint film_map = 16;
const uint film_thickness_map = 17;
const uint anisotropy_map = 18;
const uint specular_glossiness_map = 19;
const uint map_count = 20;

// Shaders are specialised by a set of maps and a set of these. Buckets are drawn in their order.
const uint feature_specular = 1 << 0;  // The dielectric's reflectance is not the default.
const uint feature_specular_glossiness = 1 << 1;
const uint feature_coat = 1 << 2;
const uint feature_sheen = 1 << 3;
const uint feature_film = 1 << 4;
const uint feature_anisotropy = 1 << 5;
const uint feature_diffuse_transmission = 1 << 6;
const uint feature_transmission = 1 << 7;
const uint feature_volume = 1 << 8;
const uint feature_dispersion = 1 << 9;
const uint feature_emissive = 1 << 10;
const uint feature_uvs = 1 << 11;
const uint feature_second_uvs = 1 << 12;
const uint feature_mapped_uvs = 1 << 13;  // Some map has a transform or uses the second set.
const uint feature_tangents = 1 << 14;
const uint feature_vertex_colors = 1 << 15;
const uint feature_flat_normals = 1 << 16;
const uint feature_unlit = 1 << 17;
const uint feature_masked = 1 << 18;
const uint feature_blended = 1 << 19;
const uint feature_points = 1 << 20;
const uint feature_lines = 1 << 21;
const uint feature_casts_no_shadow = 1 << 22;
const uint feature_receives_no_shadow = 1 << 23;
const uint feature_double_sided = 1U << 31;  // Only rays have it among their features.

const uint no_entry = 0xFFFFFFFF;  // Of a map whose texture has not arrived.

struct MapData {
  uint entry;  // In the texture table.
  uint uv_set;
  vec3 u_from_uv;  // The rows of a 2x3 matrix.
  vec3 v_from_uv;
};
CHECK_SIZE(MapData, 32)

struct MaterialData {
  vec4 base_color;
  vec3 emissive;
  float metallic;
  float roughness;
  float normal_scale;
  float occlusion_strength;
  float alpha_cutoff;
  vec3 dielectric_f0;
  float specular;
  float ior;
  float transmission;
  float thickness;
  float dispersion;  // From green's index of refraction to blue's.
  vec3 absorption;   // Per unit of length.
  float diffuse_transmission;
  vec3 diffuse_transmission_color;
  float coat;
  float coat_roughness;
  float coat_normal_scale;
  vec2 anisotropy;  // Its direction, times its strength.
  vec3 sheen_color;
  float sheen_roughness;
  float film;
  float film_ior;
  vec2 film_thickness;  // Where its map is 0 and 1, in nanometres.
  MapData maps[map_count];
};
CHECK_SIZE(MaterialData, 800)
DECLARE_ADDRESS(MaterialData, 16)

DIORAMA_SHARED_END

#endif
