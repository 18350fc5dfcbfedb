#include <cmath>

#include "base/parallel.hpp"
#include "diorama/mesh.hpp"

namespace diorama {
namespace {

constexpr size_t triangles_per_task = 16384;

/// A triangle without area has no direction; it gets +Z, so that no NaN reaches a shader.
/// Doubles keep the squares of very small and very large triangles in range.
glm::vec3 face_normal(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c) {
  const glm::dvec3 normal = glm::cross(b - a, c - a);
  const double length = glm::length(normal);
  return std::isnormal(length) ? glm::vec3(normal / length) : glm::vec3(0.0F, 0.0F, 1.0F);
}

template <class T>
SharedArray<T> one_per_index(const SharedArray<T>& attribute, std::span<const uint32_t> indices) {
  if (attribute.empty() || indices.empty()) return attribute;
  return SharedArray<T>::build(indices.size(), [&](std::span<T> out) {
    parallel_chunks(indices.size(), 3 * triangles_per_task, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) out[i] = attribute[indices[i]];
    });
  });
}

}  // namespace

Primitive with_flat_normals(const Primitive& primitive) {
  if (primitive.topology != Topology::triangles) return primitive;
  Primitive flat = primitive;
  flat.indices = {};
  flat.normals = {};
  flat.tangents = {};
  for_each_attribute(flat, [&](auto& attribute) {
    attribute = one_per_index(attribute, primitive.indices.span());
  });

  const SharedArray<glm::vec3>& corners = flat.positions;
  flat.normals = SharedArray<glm::vec3>::build(corners.size(), [&](std::span<glm::vec3> normals) {
    parallel_chunks(flat.triangle_count(), triangles_per_task, [&](size_t begin, size_t end) {
      for (size_t i = 3 * begin; i < 3 * end; i += 3) {
        std::ranges::fill(normals.subspan(i, 3),
                          face_normal(corners[i], corners[i + 1], corners[i + 2]));
      }
    });
  });
  return flat;
}

}  // namespace diorama
