// Where a ray meets a triangle.
#ifndef DIORAMA_SHADING_FACE_H
#define DIORAMA_SHADING_FACE_H

#include "shading/frames.h"

struct Ray {
  Vec3 origin;
  Vec3 direction;
  Float far;
};

// The flat triangle that was hit.
struct Face {
  Vec3 position;
  Vec3 normal;  // On the side of the ray.
  Float area;
  Float error;   // How far rounding may have moved the position.
  Float chance;  // That a sample of the emitters takes it.
};

// `points` are its corners after `linear`, and `weights` theirs. `camera` is where that lies in the
// space in which rays are traced.
FORMULA Face make_face(Mat3 linear, Mat3 points, Vec3 translation, Vec3 weights, Bool is_front,
                       Vec3 camera) {
  const Mat3 edges = Mat3(points[1] - points[0], points[2] - points[0], Vec3(0.0));
  const Mat3 ways = without_scale(edges);
  const Vec3 normal = unit(cross(ways[0], ways[1])) *
                      (handedness(without_scale(linear)) * select(is_front, 1.0, -1.0));
  const Vec3 reach = max(abs(points[0]), max(abs(points[1]), abs(points[2])));
  return Face(points * weights + translation, normal,
              0.5 * abs(dot(cross(edges[0], edges[1]), normal)),
              2e-6 * max_of(reach + abs(translation) + abs(camera)), Float(0.0));
}

// The width in a set of UVs of a patch of the face. The two edges are the triangle's in that set.
FORMULA Float width_in_uvs(Face face, Float width, Vec2 first, Vec2 second) {
  return width * sqrt(0.5 * abs(first.x * second.y - first.y * second.x) / max(face.area, 1e-30));
}

// Where a ray may start, on the side to which it leaves.
FORMULA Vec3 leaving(Face face, Vec3 direction) {
  return face.position +
         face.normal * select(dot(face.normal, direction) < 0.0, -face.error, face.error);
}

#endif
