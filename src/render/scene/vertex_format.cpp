#include "render/scene/vertex_format.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "render/scene/scene_data.h"

namespace diorama::render {
namespace {

struct BasicVertex {
  glm::vec3 position;
  std::array<int16_t, 2> normal;  // Octahedral.
  uint32_t tangent;               // Ten bits an axis, and the sign in the last two.
  glm::vec2 uv;
};

struct ExtendedVertex {
  BasicVertex basic;
  glm::vec2 second_uv;
  std::array<uint16_t, 4> color;
};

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
         (tangent.w < 0 ? 0U : 3U << 30);
}

BasicVertex pack_basic(const Primitive& primitive, const glm::vec3& origin, size_t index) {
  BasicVertex vertex{.position = primitive.positions[index] - origin};
  if (!primitive.normals.empty()) vertex.normal = pack_normal(primitive.normals[index]);
  if (!primitive.tangents.empty()) vertex.tangent = pack_tangent(primitive.tangents[index]);
  if (!primitive.uvs[0].empty()) vertex.uv = primitive.uvs[0][index];
  return vertex;
}

ExtendedVertex pack_extended(const Primitive& primitive, const glm::vec3& origin, size_t index) {
  ExtendedVertex vertex{.basic = pack_basic(primitive, origin, index)};
  if (!primitive.uvs[1].empty()) vertex.second_uv = primitive.uvs[1][index];
  const glm::vec4 color = primitive.colors.empty() ? glm::vec4(1) : primitive.colors[index];
  for (glm::length_t channel = 0; channel < 4; ++channel) {
    vertex.color[channel] = static_cast<uint16_t>(quantize(color[channel], 65535));
  }
  return vertex;
}

template <auto pack>
void pack_all(const Primitive& primitive, const glm::vec3& origin, size_t index,
              std::span<std::byte> out) {
  for (size_t offset = 0; offset < out.size(); ++index) {
    const auto vertex = pack(primitive, origin, index);
    std::memcpy(&out[offset], &vertex, sizeof(vertex));
    offset += sizeof(vertex);
  }
}

}  // namespace

uint32_t vertex_stride(VertexLayout layout) {
  return layout == VertexLayout::basic ? sizeof(BasicVertex) : sizeof(ExtendedVertex);
}

std::vector<gpu::VertexStream> vertex_streams(VertexLayout layout) {
  // Every input needs a source. Shaders that draw the basic layout never read the last two.
  const auto if_extended = [&](uint32_t offset) {
    return layout == VertexLayout::extended ? offset : 0;
  };
  constexpr uint32_t column = sizeof(glm::vec3);
  return {{vertex_stride(layout),
           VK_VERTEX_INPUT_RATE_VERTEX,
           {{0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(BasicVertex, position)},
            {1, VK_FORMAT_R16G16_SNORM, offsetof(BasicVertex, normal)},
            {2, VK_FORMAT_A2B10G10R10_UNORM_PACK32, offsetof(BasicVertex, tangent)},
            {3, VK_FORMAT_R32G32_SFLOAT, offsetof(BasicVertex, uv)},
            {4, VK_FORMAT_R32G32_SFLOAT, if_extended(offsetof(ExtendedVertex, second_uv))},
            {5, VK_FORMAT_R16G16B16A16_UNORM, if_extended(offsetof(ExtendedVertex, color))}}},
          {sizeof(InstanceData),
           VK_VERTEX_INPUT_RATE_INSTANCE,
           {{8, VK_FORMAT_R32G32B32_SFLOAT, offsetof(InstanceData, linear)},
            {9, VK_FORMAT_R32G32B32_SFLOAT, offsetof(InstanceData, linear) + column},
            {10, VK_FORMAT_R32G32B32_SFLOAT, offsetof(InstanceData, linear) + 2 * column},
            {11, VK_FORMAT_R32G32B32_SFLOAT, offsetof(InstanceData, translation)},
            {12, VK_FORMAT_R32G32_UINT, offsetof(InstanceData, material)}}}};
}

void pack_vertices(const Primitive& primitive, VertexLayout layout, const glm::vec3& origin,
                   size_t first, std::span<std::byte> out) {
  if (layout == VertexLayout::basic) {
    pack_all<pack_basic>(primitive, origin, first, out);
  } else {
    pack_all<pack_extended>(primitive, origin, first, out);
  }
}

}  // namespace diorama::render
