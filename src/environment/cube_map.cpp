#include "environment/cube_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "base/bytes.hpp"
#include "base/parallel.hpp"

namespace diorama::render {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
constexpr size_t texels_per_task = 64;

/// Interpolates `fetch(x, y)` at `position`, in texels. It may ask for one beyond each edge.
template <class Fetch>
glm::vec4 bilinear(glm::vec2 position, const Fetch& fetch) {
  const glm::vec2 shifted = position + 0.5F;  // Positive, so that truncation rounds down.
  const glm::ivec2 high(shifted);
  const glm::vec2 blend = shifted - glm::vec2(high);
  return glm::mix(glm::mix(fetch(high.x - 1, high.y - 1), fetch(high.x, high.y - 1), blend.x),
                  glm::mix(fetch(high.x - 1, high.y), fetch(high.x, high.y), blend.x), blend.y);
}

glm::vec4 sample_equirectangular(const Image& image, const glm::vec3& ray) {
  const std::span<const glm::vec4> pixels = view_as<glm::vec4>(image.pixels);
  const glm::ivec2 size(image.width, image.height);
  const glm::vec2 uv(0.5F + std::atan2(ray.z, ray.x) / (2 * pi),
                     std::atan2(std::sqrt(ray.x * ray.x + ray.z * ray.z), ray.y) / pi);
  return bilinear(uv * glm::vec2(size), [&](int x, int y) {
    const int column = (x + size.x) % size.x;
    return pixels[size_t{image.width} * std::clamp(y, 0, size.y - 1) + column];
  });
}

}  // namespace

FacePoint project_onto_cube(const glm::vec3& d) {
  const glm::vec3 size = glm::abs(d);
  if (size.x >= size.y && size.x >= size.z) {
    return {d.x > 0 ? 0U : 1U, glm::vec2(d.x > 0 ? -d.z : d.z, -d.y) / size.x};
  }
  if (size.y >= size.z) return {d.y > 0 ? 2U : 3U, glm::vec2(d.x, d.y > 0 ? d.z : -d.z) / size.y};
  return {d.z > 0 ? 4U : 5U, glm::vec2(d.z > 0 ? d.x : -d.x, -d.y) / size.z};
}

glm::vec3 cube_direction(const FacePoint& point) {
  const glm::vec2 p = point.position;
  switch (point.face) {
    case 0: return {1, -p.y, -p.x};
    case 1: return {-1, -p.y, p.x};
    case 2: return {p.x, 1, p.y};
    case 3: return {p.x, -1, -p.y};
    case 4: return {p.x, -p.y, 1};
    default: return {-p.x, -p.y, -1};
  }
}

CubeMap::CubeMap(uint32_t size, absl::FunctionRef<glm::vec4(const glm::vec3&)> radiance)
    : CubeMap(size) {
  parallel_chunks(texels_.size(), texels_per_task, [&](size_t begin, size_t end) {
    for (size_t texel = begin; texel < end; ++texel) texels_[texel] = radiance(direction(texel));
  });
}

CubeMap CubeMap::from_equirectangular(const Image& image, uint32_t size) {
  // A texel is widest at a face's centre, and samples there must lie closer than pixels do.
  const uint32_t grid = divide_up(std::max(image.width, 2 * image.height), 2 * size);
  CubeMap cube(size);
  parallel_chunks(cube.texels_.size(), texels_per_task, [&](size_t begin, size_t end) {
    for (size_t texel = begin; texel < end; ++texel) {
      glm::vec4 sum(0);
      for (uint32_t i = 0; i < grid * grid; ++i) {
        const glm::vec2 offset = (glm::vec2(i % grid, i / grid) + 0.5F) / static_cast<float>(grid);
        sum += sample_equirectangular(image, cube.ray(texel, offset));
      }
      cube.texels_[texel] = sum / static_cast<float>(grid * grid);
    }
  });
  return cube;
}

CubeMap CubeMap::halved() const {
  CubeMap half(size_ / 2);
  for (size_t texel = 0; texel < half.texels_.size(); ++texel) {
    const size_t corner = texel / half.size_ * 2 * size_ + texel % half.size_ * 2;
    half.texels_[texel] = 0.25F * (texels_[corner] + texels_[corner + 1] + texels_[corner + size_] +
                                   texels_[corner + size_ + 1]);
  }
  return half;
}

glm::vec4 CubeMap::sample(const glm::vec3& direction) const {
  const FacePoint point = project_onto_cube(direction);
  const glm::vec4* face = &texels_[size_t{point.face} * size_ * size_];
  const int last = static_cast<int>(size_) - 1;
  return bilinear((point.position + 1.0F) * (0.5F * static_cast<float>(size_)), [&](int x, int y) {
    return face[std::clamp(y, 0, last) * size_ + std::clamp(x, 0, last)];
  });
}

glm::vec3 CubeMap::direction(size_t texel) const {
  return glm::normalize(ray(texel, glm::vec2(0.5F)));
}

float CubeMap::solid_angle(size_t texel) const {
  const float distance = glm::length(ray(texel, glm::vec2(0.5F)));
  return 4 / (static_cast<float>(size_ * size_) * distance * distance * distance);
}

glm::vec3 CubeMap::ray(size_t texel, glm::vec2 offset) const {
  const auto index = static_cast<uint32_t>(texel);
  const glm::vec2 corner(index % size_, index / size_ % size_);
  return cube_direction(
      {index / (size_ * size_), (corner + offset) * (2 / static_cast<float>(size_)) - 1.0F});
}

glm::vec3 equirectangular_direction(glm::vec2 uv) {
  const float longitude = (uv.x - 0.5F) * 2 * pi;
  const float ring = std::sin(uv.y * pi);
  return {ring * std::cos(longitude), std::cos(uv.y * pi), ring * std::sin(longitude)};
}

}  // namespace diorama::render
