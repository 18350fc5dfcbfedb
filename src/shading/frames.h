// Turns normals and tangents by an object's matrix.
#ifndef DIORAMA_SHADING_FRAMES_H
#define DIORAMA_SHADING_FRAMES_H

#include "shading/math.h"

// Keeps the products below in range for very small or large models.
FORMULA Mat3 without_scale(Mat3 m) {
  return m * (1.0 / max(max_of(abs(m[0]) + abs(m[1]) + abs(m[2])), 1e-30));
}

FORMULA Float handedness(Mat3 m) { return select(dot(m[0], cofactors(m)[0]) < 0.0, -1.0, 1.0); }

FORMULA Vec3 turn_normal(Mat3 m, Vec3 normal) {
  return unit(cofactors(m) * normal) * handedness(m);
}

FORMULA Vec4 turn_tangent(Mat3 m, Vec4 tangent) {
  return Vec4(unit(m * Vec3(tangent)), tangent.w * handedness(m));
}

#endif
