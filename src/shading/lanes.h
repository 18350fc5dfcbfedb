// The formulas in this folder are both GLSL and C++. On a GPU a `Float` is one pixel's float; on a
// CPU it holds a pixel in each SIMD lane (native/simd/vectors.hpp). So, in a formula:
//
// - `Float`, `Vec3` and the like may differ between pixels; `float` and `vec3` are uniform.
// - `if` tests only what is uniform. `select` chooses for each pixel.
// - There are no swizzles: `Vec3(v)` takes the first three components of `v`.
//
// Functions marked FORMULA depend on their arguments alone. The other files list what their
// includer must define first, and C++ includes those within a class that has such members.
#ifndef DIORAMA_SHADING_LANES_H
#define DIORAMA_SHADING_LANES_H

#ifdef __cplusplus

#define FORMULA HWY_INLINE
#define CONSTANT static constexpr
#define INOUT(Type) Type&
#define UNROLLED _Pragma("GCC unroll 16")
#define ROLLED

#else

#include "base/shared.h"

#define FORMULA
#define CONSTANT const
#define INOUT(Type) inout Type
#define UNROLLED [[unroll]]
#define ROLLED [[dont_unroll]]

#define Bool bool
#define Uint uint
#define Float float
#define Vec2 vec2
#define Vec3 vec3
#define Vec4 vec4
#define Uvec4 uvec4
#define Mat3 mat3

bool in_any_lane(bool condition) { return condition; }
uint select(bool condition, uint a, uint b) { return condition ? a : b; }
float select(bool condition, float a, float b) { return condition ? a : b; }
vec2 select(bool condition, vec2 a, vec2 b) { return mix(b, a, bvec2(condition)); }
vec3 select(bool condition, vec3 a, vec3 b) { return mix(b, a, bvec3(condition)); }
vec4 select(bool condition, vec4 a, vec4 b) { return mix(b, a, bvec4(condition)); }
vec3 select(bvec3 condition, vec3 a, vec3 b) { return mix(b, a, condition); }

#endif

#endif
