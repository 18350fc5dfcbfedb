#pragma once

#include <glm/glm.hpp>

#include "native/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// GLSL's vector types, with a value in each SIMD lane. A glm vector converts to the same in all.

struct Vec3;
struct Vec4;

struct Vec2 {
  using Uniform = glm::vec2;
  static constexpr int size = 2;

  Vec2() = default;
  HWY_INLINE Vec2(Float first, Float second) : x(first), y(second) {}
  HWY_INLINE explicit Vec2(Float all) : x(all), y(all) {}
  HWY_INLINE Vec2(const glm::vec2& v) : x(v.x), y(v.y) {}
  HWY_INLINE explicit Vec2(const glm::uvec2& v) : x(v.x), y(v.y) {}
  HWY_INLINE explicit Vec2(const Vec3& v);
  HWY_INLINE explicit Vec2(const Vec4& v);
  HWY_INLINE Float operator[](int i) const { return i == 0 ? x : y; }

  Float x, y;
};

struct Vec3 {
  using Uniform = glm::vec3;
  static constexpr int size = 3;

  Vec3() = default;
  HWY_INLINE Vec3(Float first, Float second, Float third) : x(first), y(second), z(third) {}
  HWY_INLINE Vec3(const Vec2& v, Float third) : x(v.x), y(v.y), z(third) {}
  HWY_INLINE explicit Vec3(Float all) : x(all), y(all), z(all) {}
  HWY_INLINE Vec3(const glm::vec3& v) : x(v.x), y(v.y), z(v.z) {}
  HWY_INLINE explicit Vec3(const glm::vec4& v) : x(v.x), y(v.y), z(v.z) {}
  HWY_INLINE explicit Vec3(const Vec4& v);
  HWY_INLINE Float operator[](int i) const { return i == 2 ? z : Vec2(x, y)[i]; }

  Float x, y, z;
};

struct Vec4 {
  using Uniform = glm::vec4;
  static constexpr int size = 4;

  Vec4() = default;
  HWY_INLINE Vec4(Float first, Float second, Float third, Float fourth)
      : x(first), y(second), z(third), w(fourth) {}
  HWY_INLINE Vec4(const Vec3& v, Float fourth) : x(v.x), y(v.y), z(v.z), w(fourth) {}
  HWY_INLINE explicit Vec4(Float all) : x(all), y(all), z(all), w(all) {}
  HWY_INLINE Vec4(const glm::vec4& v) : x(v.x), y(v.y), z(v.z), w(v.w) {}
  HWY_INLINE Float operator[](int i) const { return i == 3 ? w : Vec3(x, y, z)[i]; }

  Float x, y, z, w;
};

HWY_INLINE Vec2::Vec2(const Vec3& v) : x(v.x), y(v.y) {}
HWY_INLINE Vec2::Vec2(const Vec4& v) : x(v.x), y(v.y) {}
HWY_INLINE Vec3::Vec3(const Vec4& v) : x(v.x), y(v.y), z(v.z) {}

template <class V>
concept Vector = std::same_as<V, Vec2> || std::same_as<V, Vec3> || std::same_as<V, Vec4>;

/// An argument that takes no part in choosing `V`, and so may be uniform.
template <class V>
using Like = std::enable_if_t<Vector<V>, V>;

// NOLINTBEGIN(bugprone-macro-parentheses): types and operators take none.

/// The vector whose component `i` is `expression`.
#define DIORAMA_EACH(expression)                                                           \
  const auto component = [&](int i) __attribute__((always_inline)) { return expression; }; \
  if constexpr (V::size == 2) {                                                            \
    return V(component(0), component(1));                                                  \
  } else if constexpr (V::size == 3) {                                                     \
    return V(component(0), component(1), component(2));                                    \
  } else {                                                                                 \
    return V(component(0), component(1), component(2), component(3));                      \
  }
#define DIORAMA_UNARY(name)       \
  template <Vector V>             \
  HWY_INLINE V name(const V& a) { \
    DIORAMA_EACH(name(a[i]))      \
  }
#define DIORAMA_BINARY(name)                                    \
  template <Vector V>                                           \
  HWY_INLINE V name(const V& a, const Like<V>& b) {             \
    DIORAMA_EACH(name(a[i], b[i]))                              \
  }                                                             \
  template <Vector V>                                           \
  HWY_INLINE V name(const typename V::Uniform& a, const V& b) { \
    return name(V(a), b);                                       \
  }                                                             \
  template <Vector V>                                           \
  HWY_INLINE V name(const V& a, Float b) {                      \
    return name(a, V(b));                                       \
  }                                                             \
  template <Vector V>                                           \
  HWY_INLINE V name(Float a, const V& b) {                      \
    return name(V(a), b);                                       \
  }
#define DIORAMA_OPERATOR(symbol)                             \
  DIORAMA_BINARY(operator symbol)                            \
  template <Vector V, class Other>                           \
  HWY_INLINE void operator symbol##=(V& a, const Other& b) { \
    a = a symbol b;                                          \
  }

DIORAMA_OPERATOR(+)
DIORAMA_OPERATOR(-)
DIORAMA_OPERATOR(*)
DIORAMA_OPERATOR(/)
DIORAMA_BINARY(min)
DIORAMA_BINARY(max)
DIORAMA_BINARY(pow)
DIORAMA_UNARY(operator-)
DIORAMA_UNARY(abs)
DIORAMA_UNARY(floor)
DIORAMA_UNARY(fract)
DIORAMA_UNARY(sqrt)
DIORAMA_UNARY(exp)
DIORAMA_UNARY(log2)
DIORAMA_UNARY(cos)
// NOLINTEND(bugprone-macro-parentheses)

template <Vector V>
HWY_INLINE V select(Bool condition, const V& a, const V& b) {
  DIORAMA_EACH(select(condition, a[i], b[i]))
}
template <Vector V>
HWY_INLINE V smoothstep(Float low, Float high, const V& x) {
  DIORAMA_EACH(smoothstep(low, high, x[i]))
}

#undef DIORAMA_EACH
#undef DIORAMA_UNARY
#undef DIORAMA_BINARY
#undef DIORAMA_OPERATOR

template <Vector V>
HWY_INLINE V clamp(const V& x, Float low, Float high) {
  return min(max(x, low), high);
}
template <Vector V, class Share>
HWY_INLINE V mix(const V& a, const V& b, const Share& share) {
  return a + (b - a) * share;
}
template <Vector V>
HWY_INLINE Float dot(const V& a, const Like<V>& b) {
  Float sum = a.x * b.x + a.y * b.y;
  if constexpr (V::size > 2) sum += a.z * b.z;
  if constexpr (V::size > 3) sum += a.w * b.w;
  return sum;
}
template <Vector V>
HWY_INLINE Float length(const V& v) {
  return sqrt(dot(v, v));
}
template <Vector V>
HWY_INLINE V normalize(const V& v) {
  return v * inversesqrt(dot(v, v));
}

HWY_INLINE Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Vec3 reflect(const Vec3& ray, const Vec3& normal) {
  return ray - normal * (2 * dot(normal, ray));
}
HWY_INLINE Vec3 refract(const Vec3& ray, const Vec3& normal, Float ratio) {
  const Float cosine = dot(normal, ray);
  const Float square = 1 - ratio * ratio * (1 - cosine * cosine);
  return select(square < 0, Vec3(0), ray * ratio - normal * (ratio * cosine + sqrt(square)));
}

struct Uvec4 {
  Uvec4() = default;
  /// Takes its bits.
  HWY_INLINE explicit Uvec4(const Vec4& v)
      : x(floatBitsToUint(v.x)),
        y(floatBitsToUint(v.y)),
        z(floatBitsToUint(v.z)),
        w(floatBitsToUint(v.w)) {}

  Uint x, y, z, w;
};

struct Bool3 {
  Bool x, y, z;
};

// NOLINTBEGIN(readability-identifier-naming): the names are GLSL's.
HWY_INLINE Bool3 lessThan(const Vec3& a, const Vec3& b) {
  return {a.x < b.x, a.y < b.y, a.z < b.z};
}
HWY_INLINE Bool3 greaterThan(const Vec3& a, const Vec3& b) { return lessThan(b, a); }
HWY_INLINE Vec3 select(const Bool3& condition, const Vec3& a, const Vec3& b) {
  return {select(condition.x, a.x, b.x), select(condition.y, a.y, b.y),
          select(condition.z, a.z, b.z)};
}

HWY_INLINE Uint packSnorm4x8(const Vec4& v) {
  const Vec4 steps = clamp(v, -1, 1) * 127;
  return Uint((rounded(steps.x) & 255) | (rounded(steps.y) & 255) << 8 |
              (rounded(steps.z) & 255) << 16 | rounded(steps.w) << 24);
}
HWY_INLINE Vec4 unpackSnorm4x8(Uint bytes) {
  const Int word(bytes);
  return Vec4(Float(word << 24 >> 24), Float(word << 16 >> 24), Float(word << 8 >> 24),
              Float(word >> 24)) *
         (1.0F / 127);
}
// NOLINTEND(readability-identifier-naming)

struct Mat3 {
  HWY_INLINE Mat3(const Vec3& first, const Vec3& second, const Vec3& third)
      : columns{first, second, third} {}
  HWY_INLINE const Vec3& operator[](size_t column) const { return columns[column]; }

  std::array<Vec3, 3> columns;
};
HWY_INLINE Vec3 operator*(const Mat3& m, const Vec3& v) {
  return m[0] * v.x + m[1] * v.y + m[2] * v.z;
}
HWY_INLINE Vec3 operator*(const Vec3& v, const Mat3& m) {
  return {dot(v, m[0]), dot(v, m[1]), dot(v, m[2])};
}
HWY_INLINE Mat3 operator*(const Mat3& m, Float factor) {
  return {m[0] * factor, m[1] * factor, m[2] * factor};
}
HWY_INLINE Vec3 operator*(const glm::mat3& m, const Vec3& v) {
  return Vec3(m[2]) * v.z + Vec3(m[1]) * v.y + Vec3(m[0]) * v.x;
}
HWY_INLINE Vec3 operator*(const Vec3& v, const glm::mat3& m) {
  return {dot(v, m[0]), dot(v, m[1]), dot(v, m[2])};
}
HWY_INLINE Vec4 operator*(const glm::mat4& m, const Vec4& v) {
  return Vec4(m[3]) * v.w + Vec4(m[2]) * v.z + Vec4(m[1]) * v.y + Vec4(m[0]) * v.x;
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
