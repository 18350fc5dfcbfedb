// Turns random pairs into directions.
#ifndef DIORAMA_SHADING_DIRECTIONS_H
#define DIORAMA_SHADING_DIRECTIONS_H

#include "shading/lobes.h"

// Its third column is `normal` (Duff and others, "Building an Orthonormal Basis, Revisited").
FORMULA Mat3 frame_around(Vec3 normal) {
  const Float side = select(normal.z < 0.0, -1.0, 1.0);
  const Float a = -1.0 / (side + normal.z);
  const Float b = normal.x * normal.y * a;
  return Mat3(Vec3(1.0 + side * square(normal.x) * a, side * b, -side * normal.x),
              Vec3(b, side + square(normal.y) * a, -normal.y), normal);
}

FORMULA Vec2 on_circle(Float turn) { return Vec2(cos(2.0 * pi * turn), sin(2.0 * pi * turn)); }
FORMULA Vec2 on_disc(Vec2 random) { return on_circle(random.x) * sqrt(random.y); }

// With a density of the cosine over pi.
FORMULA Vec3 diffuse_direction(Vec3 normal, Vec2 random) {
  return frame_around(normal) * Vec3(on_disc(random), sqrt(1.0 - random.y));
}

// A normal of GGX's facets, by how much of it the viewer sees (Dupuy and Benyoub, "Sampling Visible
// GGX Normals with Spherical Caps").
FORMULA Vec3 visible_facet(Mat3 frame, Vec2 alpha, Vec3 to_viewer, Vec2 random) {
  const Vec3 local = to_viewer * frame;
  const Vec3 stretched = normalize(Vec3(Vec2(local) * alpha, max(local.z, 1e-4)));
  const Float height = (1.0 - random.y) * (1.0 + stretched.z) - stretched.z;
  const Vec3 facet =
      stretched + Vec3(on_circle(random.x) * sqrt(saturate(1.0 - square(height))), height);
  return frame * unit(facet * Vec3(alpha, 1.0));
}

// Turns the value of a GGX lobe into the density of reflections off visible facets.
FORMULA Float density_per_lobe(Mat3 frame, Vec2 alpha, Vec3 to_viewer, Vec3 to_light) {
  const Vec3 viewer = to_viewer * frame;
  const Vec3 light = to_light * frame;
  const Float view_cosine = max(viewer.z, 1e-4);
  const Float from_view = length(Vec3(Vec2(viewer) * alpha, view_cosine));
  const Float from_light = length(light * Vec3(alpha, 1.0));
  return select(light.z > 0.0,
                (from_view * light.z + from_light * view_cosine) / (view_cosine + from_view), 0.0);
}

// The lobes expect to be seen from their front, which a smoothed or mapped normal may not be.
FORMULA Vec3 facing(Vec3 normal, Vec3 to_viewer) {
  return unit(normal + to_viewer * max(0.01 - dot(normal, to_viewer), 0.0));
}

// Mirrors a direction that a smoothed or mapped normal has sent through the face.
FORMULA Vec3 above(Vec3 face, Vec3 direction) {
  return direction - 2.0 * min(dot(direction, face), 0.0) * face;
}

#endif
