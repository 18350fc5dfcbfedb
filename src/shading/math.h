#ifndef DIORAMA_SHADING_MATH_H
#define DIORAMA_SHADING_MATH_H

#include "shading/lanes.h"

CONSTANT float pi = 3.14159265F;
CONSTANT float largest_half = 65504.0F;
// Stands for the distance of nothing, and can still be squared.
CONSTANT float endless = 1e18F;

FORMULA Float saturate(Float x) { return clamp(x, 0.0, 1.0); }
FORMULA Vec3 saturate(Vec3 x) { return clamp(x, 0.0, 1.0); }
FORMULA Float square(Float x) { return x * x; }
FORMULA Float max_of(Vec3 v) { return max(v.x, max(v.y, v.z)); }
FORMULA Float mean_of(Vec3 v) { return (v.x + v.y + v.z) / 3.0; }
FORMULA Float min_of(Vec3 v) { return min(v.x, min(v.y, v.z)); }

// Like normalize, but a zero vector stays zero.
FORMULA Vec3 unit(Vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }

// The inverse transpose times the determinant, which exists for a flat `m` too.
FORMULA Mat3 cofactors(Mat3 m) {
  return Mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
}

// Fits light into a half Float, turning NaN to black so that it cannot spread through filters.
FORMULA Vec3 storable(Vec3 light) {
  return select(greaterThan(light, Vec3(0.0)), min(light, largest_half), Vec3(0.0));
}

#endif
