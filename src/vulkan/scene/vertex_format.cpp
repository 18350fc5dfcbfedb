#include "vulkan/scene/vertex_format.hpp"

#include <array>
#include <cmath>
#include <cstring>

namespace diorama::render::vulkan {
namespace {

/// Maps 0..1 to 0..`largest`, and NaN to 0.
uint32_t quantize(float value, float largest) {
  const float clamped = value > 0 ? std::min(value, 1.0F) : 0.0F;
  return static_cast<uint32_t>(clamped * largest + 0.5F);  // NOLINT(bugprone-incorrect-roundings)
}

std::array<int16_t, 2> pack_normal(const glm::vec3& normal) {
  const float sum = std::abs(normal.x) + std::abs(normal.y) + std::abs(normal.z);
  glm::vec2 folded = sum > 0 ? glm::vec2(normal) / sum : glm::vec2(0);
  if (normal.z < 0) {
    folded = {std::copysign(1 - std::abs(folded.y), folded.x),
              std::copysign(1 - std::abs(folded.x), folded.y)};
  }
  const auto snorm = [](float value) {
    return static_cast<int16_t>(static_cast<int32_t>(quantize(value * 0.5F + 0.5F, 65534)) - 32767);
  };
  return {snorm(folded.x), snorm(folded.y)};
}

uint32_t pack_tangent(const glm::vec4& tangent) {
  const glm::vec3 unit = glm::normalize(glm::vec3(tangent)) * 0.5F + 0.5F;
  return quantize(unit.x, 1023) | quantize(unit.y, 1023) << 10 | quantize(unit.z, 1023) << 20 |
         (tangent.w < 0 ? 1U << 31 : 0U);
}

std::array<uint16_t, 4> pack_color(const glm::vec4& color) {
  std::array<uint16_t, 4> packed{};
  for (glm::length_t channel = 0; channel < 4; ++channel) {
    packed[channel] = static_cast<uint16_t>(quantize(color[channel], 65535));
  }
  return packed;
}

}  // namespace

void pack_vertices(const Primitive& primitive, const VertexLayout& layout, const glm::vec3& origin,
                   size_t first, std::span<uint32_t> out) {
  const auto write = [&]<class T>(uint32_t begin, uint32_t end, const SharedArray<T>& array,
                                  const auto& pack) {
    if (begin == end) return;
    const T* next = array.empty() ? nullptr : &array[first];
    for (size_t word = begin; word < out.size(); word += layout.size) {
      const auto packed = pack(next != nullptr ? *next++ : T(0));
      std::memcpy(&out[word], &packed, sizeof(packed));
    }
  };
  write(0, layout.normal, primitive.positions, [&](const glm::vec3& one) { return one - origin; });
  write(layout.normal, layout.tangent, primitive.normals, pack_normal);
  write(layout.tangent, layout.uv, primitive.tangents, pack_tangent);
  write(layout.uv, layout.second_uv, primitive.uvs[0], std::identity());
  write(layout.second_uv, layout.color, primitive.uvs[1], std::identity());
  write(layout.color, layout.size, primitive.colors, pack_color);
}

}  // namespace diorama::render::vulkan
