#include "bake/detail/simplify.hpp"

#include <cmath>

#include <meshoptimizer.h>

#include "bake/detail/distance.hpp"

namespace diorama::detail {
namespace {

// The simplifier counts a change of an attribute as its weight, times the change, times the length
// over which it happens.
constexpr float normal_weight = 1.5F;
constexpr float color_weight = 1.0F;

/// The attributes that steer simplification, interleaved.
class Attributes {
 public:
  explicit Attributes(const Region& region)
      : region_(region), values_(most * region.vertices.size()) {}

  template <glm::length_t N>
  void add(const SharedArray<glm::vec<N, float>>& array, float weight) {
    if (array.empty() || !std::isnormal(weight)) return;
    for (glm::length_t k = 0; k < N; ++k) {
      // Large UVs would drown their differences in rounding.
      const float first = array[region_.vertices.front()][k];
      for (size_t i = 0; i < region_.vertices.size(); ++i) {
        const float value = array[region_.vertices[i]][k] - first;
        values_[i * most + weights_.size()] = std::isfinite(value) ? value : 0.0F;
      }
      weights_.push_back(weight);
    }
  }

  static constexpr size_t most = 11;
  const float* values() const { return values_.data(); }
  std::span<const float> weights() const { return weights_; }

 private:
  const Region& region_;
  std::vector<float> values_;
  std::vector<float> weights_;
};

/// The weight at which a texture that slides by some length counts as that length.
float uv_weight(const Region& region, const SharedArray<glm::vec2>& uvs) {
  if (uvs.empty()) return 0;
  float area = 0;
  for (size_t i = 0; i < region.indices.size(); i += 3) {
    const auto uv = [&](size_t k) { return uvs[region.vertices[region.indices[i + k]]]; };
    const glm::vec2 u = uv(1) - uv(0);
    const glm::vec2 v = uv(2) - uv(0);
    area += std::abs(u.x * v.y - u.y * v.x);
  }
  // Where a palette gives faces no area, any change of UVs is one of colour.
  const float edge = std::sqrt(area * 3 / static_cast<float>(region.indices.size()));
  return 1 / std::max(edge, 1e-4F);
}

}  // namespace

float simplify(Region& region, const Primitive& primitive, std::span<const uint32_t> sites,
               std::span<const uint8_t> locked) {
  // The simplifier finds seams by equal positions, so each vertex takes that of its site.
  std::vector<glm::vec3> points;
  std::vector<uint8_t> locks;
  for (const uint32_t site : region.gather(sites)) {
    points.push_back(primitive.positions[site]);
    locks.push_back(locked[site]);
  }
  Attributes attributes(region);
  attributes.add(primitive.normals, normal_weight);
  attributes.add(primitive.colors, color_weight);
  for (const auto& uvs : primitive.uvs) attributes.add(uvs, uv_weight(region, uvs));

  float error = 0;
  std::vector<uint32_t>& indices = region.indices;
  indices.resize(meshopt_simplifyWithAttributes(
      indices.data(), indices.data(), indices.size(), &points.front().x, points.size(),
      sizeof(glm::vec3), attributes.values(), Attributes::most * sizeof(float),
      attributes.weights().data(), attributes.weights().size(), locks.data(),
      indices.size() / 6 * 3, endless_error, 0, &error));
  // Its error is a mean over faces by their areas, which overlooks the rim of a thin plate.
  error *= meshopt_simplifyScale(&points.front().x, points.size(), sizeof(glm::vec3));
  return farthest_from_surface(points, indices, error);
}

}  // namespace diorama::detail
