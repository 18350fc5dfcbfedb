#ifndef DIORAMA_MATH_GLSL
#define DIORAMA_MATH_GLSL

const float pi = 3.14159265;
const float largest_half = 65504.0;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
vec3 saturate(vec3 x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }
float max_of(vec3 v) { return max(v.x, max(v.y, v.z)); }
float mean_of(vec3 v) { return (v.x + v.y + v.z) / 3.0; }
float min_of(vec3 v) { return min(v.x, min(v.y, v.z)); }

// Like normalize, but a zero vector stays zero.
vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }

// The inverse transpose times the determinant, which exists for a flat `m` too.
mat3 cofactors(mat3 m) { return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])); }

// Fits light into a half float, turning NaN to black so that it cannot spread through filters.
vec3 storable(vec3 light) {
  return mix(vec3(0.0), min(light, largest_half), greaterThan(light, vec3(0.0)));
}

#endif
