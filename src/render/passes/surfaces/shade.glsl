// Evaluates and lights the material at a fragment. Include it after declaring push constants
// with a `DrawSurfaces surfaces`.

#include "render/shaders/lighting.glsl"
#include "render/shaders/view.glsl"

#define VARYING(type, name) in type name
#include "render/passes/surfaces/varyings.glsl"

layout(set = table_set, binding = 0) uniform sampler2D texture_table[];

// A macro, so that each use loads only the field that it names.
#define MATERIAL surfaces.materials.at[material_and_node.x]

// What a map reads as until its texture arrives.
vec4 stand_in(uint map) {
  if (map == normal_map) return vec4(0.5, 0.5, 1.0, 1.0);
  if (map == metallic_roughness_map) return vec4(1.0, 1.0, 0.0, 1.0);
  return vec4(map == emissive_map ? 0.0 : 1.0);
}

vec4 sample_map(uint map) {
  const uint entry = MATERIAL.maps[map].entry;
  if (entry == no_entry) return stand_in(map);
  vec2 uv = uvs.xy;
  if (HAS(feature_mapped_uvs)) {
    const vec3 chosen = vec3(MATERIAL.maps[map].uv_set == 0 ? uvs.xy : uvs.zw, 1.0);
    uv = vec2(dot(MATERIAL.maps[map].u_from_uv, chosen), dot(MATERIAL.maps[map].v_from_uv, chosen));
  }
  return texture(texture_table[nonuniformEXT(entry)], uv);
}

vec4 find_base_color() {
  vec4 color = MATERIAL.base_color;
  if (HAS_MAP(base_color_map)) color *= sample_map(base_color_map);
  if (HAS(feature_vertex_colors)) color *= vertex_color;
  return color;
}

vec3 find_normal() {
  // The picture's Y points down, so this order gives the side that faces the viewer.
  if (HAS(feature_flat_normals))
    return unit(cross(unit(dFdy(world_position)), unit(dFdx(world_position))));

  vec3 normal = world_normal;
  if (HAS_MAP(normal_map)) {
    // MikkTSpace bakes against the interpolated vectors as they are, not normalised.
    const vec3 bitangent = cross(normal, world_tangent.xyz) * (world_tangent.w < 0.0 ? -1.0 : 1.0);
    const vec3 mapped = sample_map(normal_map).xyz * 2.0 - 1.0;
    normal = (mapped.x * world_tangent.xyz + mapped.y * bitangent) * MATERIAL.normal_scale +
             mapped.z * normal;
  }
  return unit(gl_FrontFacing ? normal : -normal);
}

Surface find_surface(vec3 base_color) {
  Surface surface = Surface(world_position, find_normal(), saturate(base_color), MATERIAL.metallic,
                            MATERIAL.roughness, 1.0);
  if (HAS_MAP(metallic_roughness_map)) {
    const vec4 texel = sample_map(metallic_roughness_map);
    surface.metallic *= texel.b;
    surface.roughness *= texel.g;
  }
  surface.metallic = saturate(surface.metallic);
  surface.roughness = saturate(surface.roughness);
  if (HAS_MAP(occlusion_map)) {
    surface.occlusion = mix(1.0, sample_map(occlusion_map).r, MATERIAL.occlusion_strength);
  }
  return surface;
}

vec3 shade(vec3 base_color) {
  vec3 light = vec3(0.0);
  if (HAS(feature_emissive)) light = MATERIAL.emissive;
  if (HAS_MAP(emissive_map)) light *= sample_map(emissive_map).rgb;
  if (HAS(feature_unlit)) return storable(light + base_color);

  const Surface surface = find_surface(base_color);
  const Response response = respond(surface, -normalize(ray_through(gl_FragCoord.xy)));
  light += environment_light(surface, response);
  if (HAS(feature_punctual_lights)) {
    for (uint i = 0; i < lighting.light_count; ++i) {
      light += punctual_light(surface, response, surfaces.lights.at[i]);
    }
  }
  return storable(light);
}
