#pragma once

#include <cmath>

#include <pxr/base/gf/matrix4d.h>
#include <pxr/base/gf/vec2f.h>
#include <pxr/base/gf/vec3f.h>
#include <pxr/base/gf/vec4f.h>
#include <pxr/usd/usd/attribute.h>

#include "diorama/math.hpp"

// OpenUSD's values as ours. A number that is not finite becomes 0.

namespace diorama::usd {

template <class T>
T finite(T number) {
  return std::abs(number) < 1e30F ? number : 0;
}

inline glm::vec2 to_glm(const pxr::GfVec2f& v) { return {finite(v[0]), finite(v[1])}; }
inline glm::vec3 to_glm(const pxr::GfVec3f& v) {
  return {finite(v[0]), finite(v[1]), finite(v[2])};
}

/// USD multiplies row vectors, so its rows are our columns.
inline glm::dmat4 to_glm(const pxr::GfMatrix4d& matrix) {
  glm::dmat4 result;
  for (int i = 0; i < 16; ++i) result[i / 4][i % 4] = finite(matrix[i / 4][i % 4]);
  return result;
}

inline Transform transform_of(const pxr::GfMatrix4d& matrix) {
  const glm::dmat4 columns = to_glm(matrix);
  return to_transform({glm::mat3(columns), glm::dvec3(columns[3])});
}

/// The attribute's value, in whatever precision it was stored, or else `fallback`.
template <class T>
T value_of(const pxr::UsdAttribute& attribute, pxr::UsdTimeCode time, const T& fallback = {}) {
  pxr::VtValue value;
  return attribute && attribute.Get(&value, time) ? value.Cast<T>().GetWithDefault(fallback)
                                                  : fallback;
}

}  // namespace diorama::usd
