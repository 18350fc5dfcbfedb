// Turns random pairs into directions.
#ifndef DIORAMA_DIRECTIONS_GLSL
#define DIORAMA_DIRECTIONS_GLSL

#include "shading/lobes.h"

// Its third column is `normal` (Duff and others, "Building an Orthonormal Basis, Revisited").
mat3 frame_around(vec3 normal) {
  const float side = normal.z < 0.0 ? -1.0 : 1.0;
  const float a = -1.0 / (side + normal.z);
  const float b = normal.x * normal.y * a;
  return mat3(vec3(1.0 + side * square(normal.x) * a, side * b, -side * normal.x),
              vec3(b, side + square(normal.y) * a, -normal.y), normal);
}

vec2 on_circle(float turn) { return vec2(cos(2.0 * pi * turn), sin(2.0 * pi * turn)); }
vec2 on_disc(vec2 random) { return on_circle(random.x) * sqrt(random.y); }

// With a density of the cosine over pi.
vec3 diffuse_direction(vec3 normal, vec2 random) {
  return frame_around(normal) * vec3(on_disc(random), sqrt(1.0 - random.y));
}

// A normal of GGX's facets, by how much of it the viewer sees (Dupuy and Benyoub, "Sampling Visible
// GGX Normals with Spherical Caps").
vec3 visible_facet(mat3 frame, vec2 alpha, vec3 to_viewer, vec2 random) {
  const vec3 local = to_viewer * frame;
  const vec3 stretched = normalize(vec3(local.xy * alpha, max(local.z, 1e-4)));
  const float height = (1.0 - random.y) * (1.0 + stretched.z) - stretched.z;
  const vec3 facet =
      stretched + vec3(on_circle(random.x) * sqrt(saturate(1.0 - square(height))), height);
  return frame * unit(facet * vec3(alpha, 1.0));
}

// Turns the value of a GGX lobe into the density of reflections off visible facets.
float density_per_lobe(mat3 frame, vec2 alpha, vec3 to_viewer, vec3 to_light) {
  const vec3 viewer = to_viewer * frame;
  const vec3 light = to_light * frame;
  const float view_cosine = max(viewer.z, 1e-4);
  const float from_view = length(vec3(viewer.xy * alpha, view_cosine));
  const float from_light = length(light * vec3(alpha, 1.0));
  return light.z > 0.0
             ? (from_view * light.z + from_light * view_cosine) / (view_cosine + from_view)
             : 0.0;
}

// The lobes expect to be seen from their front, which a smoothed or mapped normal may not be.
vec3 facing(vec3 normal, vec3 to_viewer) {
  return unit(normal + to_viewer * max(0.01 - dot(normal, to_viewer), 0.0));
}

// Mirrors a direction that a smoothed or mapped normal has sent through the face.
vec3 above(vec3 face, vec3 direction) {
  return direction - 2.0 * min(dot(direction, face), 0.0) * face;
}

#endif
