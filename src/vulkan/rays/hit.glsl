// Gives material.h a point of a triangle, as the rasteriser would.

#include "shading/face.h"
#include "vulkan/shaders/features.glsl"
#include "vulkan/shaders/vertex_format.glsl"
#include "vulkan/shaders/view.glsl"

struct Hit {
  uint instance;
  uint triangle;
  vec2 weights;  // Of the second and third corners.
  bool is_front;
  float distance;
};

// Like `current_material`, these describe the hit that was loaded last.
vec3 world_position;
vec3 world_normal;
vec4 world_tangent;
vec4 uvs;
vec4 vertex_color;
vec2 uv_footprints;  // In each set.
vec3 flat_normal;
bool front_facing;

#define MATERIAL rays.materials.at[current_material.index]
#define INSTANCE(hit) rays.instances.at[hit.instance]

layout(set = table_set, binding = textures_binding) uniform sampler2D texture_table[];

vec4 read_map(uint map, uint entry, vec2 uv) {
  float width = uv_footprints.x;
  if (HAS(feature_mapped_uvs)) {
    const mat2 transform = mat2(MATERIAL.maps[map].u_from_uv.xy, MATERIAL.maps[map].v_from_uv.xy);
    width = (MATERIAL.maps[map].uv_set == 0 ? uv_footprints.x : uv_footprints.y) *
            sqrt(abs(determinant(transform)));
  }
  return textureGrad(texture_table[nonuniformEXT(entry)], uv, vec2(width, 0.0), vec2(0.0, width));
}

vec3 face_normal() { return flat_normal; }
bool is_front_face() { return front_facing; }

float object_scale() {
  const mat3 linear = rays.objects.at[current_material.object].linear;
  return (length(linear[0]) + length(linear[1]) + length(linear[2])) / 3.0;
}

#include "vulkan/shaders/brdf.glsl"
// This needs all that is above.
#include "shading/passing.h"

// A table holds the share of the whole up to and with each of its entries.
float share_before(ADDRESS(uint) table, uint first, uint index) {
  return index == 0 ? 0.0 : uintBitsToFloat(table.at[first + index - 1]);
}

float chance_of(ADDRESS(uint) table, uint first, uint index) {
  return share_before(table, first, index + 1) - share_before(table, first, index);
}

struct Corners {
  uvec3 words;
  vec3 weights;
};

mat3x2 load_uvs(Corners corners, uint offset) {
  const uvec3 words = corners.words + offset;
  return mat3x2(load_vec2(rays.vertices, words.x), load_vec2(rays.vertices, words.y),
                load_vec2(rays.vertices, words.z));
}

float footprint_in(mat3x2 set, Face face, float width) {
  return width_in_uvs(face, width, set[1] - set[0], set[2] - set[0]);
}

// Loads enough for the base colour, from the sharpest mips.
Corners load_material(Hit hit) {
  const uint object = INSTANCE(hit).object;
  current_material = CurrentMaterial(INSTANCE(hit).features, INSTANCE(hit).maps,
                                     rays.objects.at[object].material, object);
  const VertexLayout at = vertex_layout(current_material.features);
  const uint first = INSTANCE(hit).first_index + 3 * hit.triangle;
  const uvec3 indices =
      uvec3(rays.triangles.at[first], rays.triangles.at[first + 1], rays.triangles.at[first + 2]);
  const Corners corners = Corners(INSTANCE(hit).first_vertex + indices * at.size,
                                  vec3(1.0 - hit.weights.x - hit.weights.y, hit.weights));
  uvs = vec4(0.0);
  uv_footprints = vec2(0.0);
  if (HAS(feature_uvs)) uvs.xy = load_uvs(corners, at.uv) * corners.weights;
  if (HAS(feature_second_uvs)) uvs.zw = load_uvs(corners, at.second_uv) * corners.weights;
  if (HAS(feature_vertex_colors)) {
    vertex_color = vec4(0.0);
    [[unroll]] for (int i = 0; i < 3; ++i)
      vertex_color += corners.weights[i] * load_color(rays.vertices, corners.words[i] + at.color);
  }
  return corners;
}

void load_frame(Corners corners, mat3 linear, VertexLayout at) {
  world_normal = vec3(0.0);
  world_tangent = vec4(0.0);
  [[unroll]] for (int i = 0; i < 3; ++i) {
    const uint word = corners.words[i];
    world_normal +=
        corners.weights[i] * turn_normal(linear, unpack_normal(rays.vertices.at[word + at.normal]));
    if (!HAS(feature_tangents)) continue;
    world_tangent += corners.weights[i] *
                     turn_tangent(linear, unpack_tangent(rays.vertices.at[word + at.tangent]));
  }
}

// Loads all of a hit. Its maps are read as blurred as a patch of this width.
Face load_hit(Hit hit, float width) {
  const Corners corners = load_material(hit);
  const VertexLayout at = vertex_layout(current_material.features);
  const uint object = current_material.object;
  const mat3 linear = rays.objects.at[object].linear;
  const vec3 translation = from_camera(rays.objects.at[object].translation_high,
                                       rays.objects.at[object].translation_low);
  const mat3 points = linear * mat3(load_vec3(rays.vertices, corners.words.x),
                                    load_vec3(rays.vertices, corners.words.y),
                                    load_vec3(rays.vertices, corners.words.z));
  Face face = make_face(linear, points, translation, corners.weights, hit.is_front, rays.camera);
  if (HAS(feature_emissive) && INSTANCE(hit).chance > 0.0)
    face.chance =
        INSTANCE(hit).chance * chance_of(rays.triangles, INSTANCE(hit).first_area, hit.triangle);

  world_position = face.position;
  flat_normal = face.normal;
  front_facing = hit.is_front;
  if (!HAS(feature_unlit | feature_flat_normals)) load_frame(corners, without_scale(linear), at);
  if (HAS(feature_uvs)) uv_footprints.x = footprint_in(load_uvs(corners, at.uv), face, width);
  if (HAS(feature_second_uvs))
    uv_footprints.y = footprint_in(load_uvs(corners, at.second_uv), face, width);
  return face;
}
