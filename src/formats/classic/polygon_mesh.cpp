#include "formats/classic/polygon_mesh.hpp"

#include <algorithm>
#include <cmath>

#include <absl/container/flat_hash_map.h>

#include "formats/classic/triangulate.hpp"
#include "formats/limits.hpp"
#include "image/color.hpp"

namespace diorama {
namespace {

/// Numbers the distinct corners in order of first use.
class CornerNumbers {
 public:
  /// Most positions have one kind of corner, which an array finds far quicker than a hash table.
  /// That needs an entry for each position in the span that the corners cover.
  explicit CornerNumbers(std::span<const Corner> corners) {
    const auto [low, high] = std::ranges::minmax(corners, {}, &Corner::position);
    lowest_ = low.position;
    if (high.position - lowest_ < 4 * corners.size())
      first_.assign(high.position - lowest_ + 1, Corner::none);
  }

  uint32_t operator()(const Corner& corner) {
    const auto next = static_cast<uint32_t>(distinct.size());
    uint32_t number = Corner::none;
    if (!first_.empty()) {
      uint32_t& first = first_[corner.position - lowest_];
      if (first == Corner::none) first = next;
      if (first == next || distinct[first] == corner) number = first;
    }
    if (number == Corner::none) {
      number =
          others_.try_emplace(std::bit_cast<std::array<uint64_t, 2>>(corner), next).first->second;
    }
    if (number == next) distinct.push_back(corner);
    return number;
  }

  BulkVector<Corner> distinct;

 private:
  uint32_t lowest_ = 0;
  BulkVector<uint32_t> first_;
  absl::flat_hash_map<std::array<uint64_t, 2>, uint32_t> others_;
};

template <class T, class Convert = std::identity>
SharedArray<T> gather(std::span<const Corner> corners, uint32_t Corner::* index,
                      const BulkVector<T>& pool, const T& fallback, const Convert& convert = {}) {
  if (std::ranges::all_of(corners, [&](auto& one) { return one.*index == Corner::none; }))
    return {};
  return SharedArray<T>::build(corners.size(), [&](std::span<T> out) {
    std::ranges::transform(corners, out.begin(), [&](const Corner& corner) {
      return corner.*index == Corner::none ? fallback : T(convert(pool[corner.*index]));
    });
  });
}

glm::vec3 unit_or_up(const glm::vec3& normal) {
  return std::isnormal(glm::length(normal)) ? glm::normalize(normal) : glm::vec3(0, 1, 0);
}

/// Some programs write zeros for normals that they never worked out. A few bad ones, as degenerate
/// triangles give, are no reason to lose the rest.
bool are_usable(const VertexPools& pools, std::span<const Corner> corners) {
  const size_t bad = std::ranges::count_if(corners, [&](const Corner& corner) {
    return corner.normal == Corner::none ||
           !std::isnormal(glm::length(pools.normals[corner.normal]));
  });
  return bad <= corners.size() / 10;
}

Primitive make_vertices(const VertexPools& pools, std::span<const Corner> corners,
                        Topology topology) {
  check_vertex_count(corners.size());
  Primitive primitive{.topology = topology};
  primitive.positions = gather(corners, &Corner::position, pools.positions, {});
  if (are_usable(pools, corners)) {
    primitive.normals = gather(corners, &Corner::normal, pools.normals, {0, 1, 0}, unit_or_up);
  }
  primitive.uvs[0] = gather(corners, &Corner::uv, pools.uvs, {0, 1}, flipped_uv);
  primitive.colors = gather(corners, &Corner::color, pools.colors, glm::vec4(1));
  return primitive;
}

}  // namespace

glm::vec3 LocalOrigin::operator()(const glm::dvec3& position) {
  constexpr double largest = 1e38;
  constexpr double far_off = 1e4;  // From here on, a float's steps reach a thousandth.
  if (!glm::all(glm::lessThan(glm::abs(position), glm::dvec3(largest)))) {
    ++repaired_;
    return glm::vec3(0);
  }
  if (!std::exchange(started_, true)) {
    origin_ = glm::mix(glm::dvec3(0), glm::round(position),
                       glm::greaterThan(glm::abs(position), glm::dvec3(far_off)));
  }
  return position - origin_;
}

void LocalOrigin::warn_of_repairs(Warnings& warnings) const {
  if (repaired_ > 0) warnings.add("{} positions hold NaN or infinity; using 0 there", repaired_);
}

glm::vec2 flipped_uv(const glm::vec2& uv) {
  return std::isfinite(uv.x + uv.y) ? glm::vec2(uv.x, 1 - uv.y) : glm::vec2(0);
}

glm::vec4 vertex_color_from(const glm::vec3& srgb) {
  static const auto by_byte = [] {
    std::array<float, 256> table{};
    for (size_t i = 0; i < table.size(); ++i)
      table[i] = srgb_to_linear(static_cast<float>(i) / 255);
    return table;
  }();
  const auto linear = [](float value) {
    return by_byte[value > 0 ? std::lrint(std::min(value, 1.0F) * 255) : 0];
  };
  return {linear(srgb.r), linear(srgb.g), linear(srgb.b), 1};
}

void PolygonCutter::append(std::span<const Corner> polygon, BulkVector<Corner>& triangles) {
  if (polygon.size() == 3) {
    for (const Corner& corner : polygon) triangles.push_back(corner);
    return;
  }
  points_.clear();
  for (const Corner& corner : polygon) points_.push_back(pools_.positions[corner.position]);
  triangulate(points_, budget_, order_);
  for (const uint32_t index : order_) triangles.push_back(polygon[index]);
}

Primitive make_primitive(const VertexPools& pools, std::span<const Corner> corners,
                         Topology topology) {
  if (corners.empty()) return {};
  CornerNumbers numbers(corners);
  const auto indices = SharedArray<uint32_t>::build(corners.size(), [&](std::span<uint32_t> out) {
    for (size_t i = 0; i < out.size(); ++i) out[i] = numbers(corners[i]);
  });
  Primitive primitive = make_vertices(pools, numbers.distinct, topology);
  primitive.indices = indices;
  return primitive;
}

Primitive make_point_cloud(const VertexPools& pools) {
  const size_t count = pools.positions.size();
  BulkVector<Corner> corners(count);
  for (uint32_t i = 0; i < count; ++i) {
    corners[i] = {.position = i,
                  .uv = pools.uvs.size() == count ? i : Corner::none,
                  .normal = pools.normals.size() == count ? i : Corner::none,
                  .color = pools.colors.size() == count ? i : Corner::none};
  }
  return make_vertices(pools, corners, Topology::points);
}

}  // namespace diorama
