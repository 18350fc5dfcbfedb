// Gives material.h a point of a triangle, as the rasteriser would.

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

// The flat triangle that was hit.
struct Face {
  vec3 position;
  vec3 normal;  // On the side of the ray.
  float area;
  float error;  // How far rounding may have moved the position.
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
#include "shading/material.h"

struct Corners {
  uvec3 words;
  vec3 weights;
};

// `area` is that of the triangle in this set.
vec2 load_uv(Corners corners, uint offset, out float area) {
  const uvec3 words = corners.words + offset;
  const mat3x2 values = mat3x2(load_vec2(rays.vertices, words.x), load_vec2(rays.vertices, words.y),
                               load_vec2(rays.vertices, words.z));
  area = 0.5 * abs(determinant(mat2(values[1] - values[0], values[2] - values[0])));
  return values * corners.weights;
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
  float area;
  if (HAS(feature_uvs)) uvs.xy = load_uv(corners, at.uv, area);
  if (HAS(feature_second_uvs)) uvs.zw = load_uv(corners, at.second_uv, area);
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
  const mat3 edges = mat3(points[1] - points[0], points[2] - points[0], vec3(0.0));
  const mat3 ways = without_scale(edges);

  Face face;
  face.position = points * corners.weights + translation;
  face.normal = unit(cross(ways[0], ways[1])) * handedness(without_scale(linear)) *
                (hit.is_front ? 1.0 : -1.0);
  face.area = 0.5 * abs(dot(cross(edges[0], edges[1]), face.normal));
  const vec3 reach = max(abs(points[0]), max(abs(points[1]), abs(points[2])));
  face.error = 2e-6 * max_of(reach + abs(translation) + abs(rays.camera));

  world_position = face.position;
  flat_normal = face.normal;
  front_facing = hit.is_front;
  if (!HAS(feature_unlit | feature_flat_normals)) load_frame(corners, without_scale(linear), at);
  vec2 uv_areas = vec2(0.0);
  if (HAS(feature_uvs)) load_uv(corners, at.uv, uv_areas.x);
  if (HAS(feature_second_uvs)) load_uv(corners, at.second_uv, uv_areas.y);
  uv_footprints = width * sqrt(uv_areas / max(face.area, 1e-30));
  return face;
}

// Where a ray may start, on the side to which it leaves.
vec3 leaving(Face face, vec3 direction) {
  return face.position +
         face.normal * (dot(face.normal, direction) < 0.0 ? -face.error : face.error);
}

// The share of the loaded surface that is there at all.
float presence(float alpha) {
  if (HAS(feature_masked)) return step(MATERIAL.alpha_cutoff, alpha);
  return HAS(feature_blended) ? saturate(alpha) : 1.0;
}

// Glass so thin and smooth that light keeps its direction.
bool is_clear_pane(float roughness) {
  return HAS(feature_transmission) && !HAS(feature_volume) && roughness < 0.15;
}
