#include "image/label_picture.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "diorama/math.hpp"
#include "diorama/srgb.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// `color_of` gives levels from 0 to 255 for the element of a pixel that has a surface.
template <class Element>
Image paint(const PixelData& data, const SharedArray<Element>& array, const auto& color_of) {
  const bool has_ids = data.ids.size() == array.size();
  return build_image<Rgba8>(data.width, data.height, [&](std::span<Rgba8> pixels) {
    for (size_t i = 0; i < pixels.size(); ++i) {
      const bool is_there = array[i] != Element(0) || (has_ids && data.ids[i] != 0);
      pixels[i] = Rgba8(is_there ? glm::uvec3(color_of(array[i])) : glm::uvec3(0), 255);
    }
  });
}

glm::vec3 levels_of(const glm::vec3& shares) {
  return glm::clamp(shares, 0.0F, 1.0F) * 255.0F + 0.5F;
}

glm::uvec3 color_of_id(uint32_t id) {
  return 48U + (glm::uvec3(0xD1B54A33, 0xABC98389, 0x8CB92BA7) * id >> 24U) * 207U / 255U;
}

Image paint_depths(const PixelData& data) {
  float nearest = std::numeric_limits<float>::max();
  float farthest = 0;
  for (const float depth : data.depths) {
    if (depth != 0) nearest = std::min(nearest, depth);
    farthest = std::max(farthest, depth);
  }
  return paint(data, data.depths, [&](float depth) {
    return glm::vec3(255 - 215 * (depth - nearest) / std::max(farthest - nearest, 1e-30F));
  });
}

Image paint_positions(const PixelData& data) {
  Box box;
  for (const glm::vec3& position : data.positions) {
    if (position != glm::vec3(0)) box.include(position);
  }
  const glm::dvec3 size = box.size();
  const double side = std::max({size.x, size.y, size.z, 1e-30});
  return paint(data, data.positions, [&](const glm::dvec3& position) {
    return levels_of(box.empty() ? glm::dvec3(0.5) : (position - box.center()) / side + 0.5);
  });
}

/// The direction is the hue, and the length the saturation.
Image paint_flow(const PixelData& data) {
  float longest = 1e-3F;
  for (const glm::vec2& way : data.flow) longest = std::fmax(longest, glm::length(way));
  return paint(data, data.flow, [&](const glm::vec2& way) {
    if (!std::isfinite(way.x + way.y)) return glm::vec3(0);
    const float hue = std::atan2(way.y, way.x) / (2 * std::numbers::pi_v<float>);
    const glm::vec3 pure = glm::clamp(
        glm::abs(glm::fract(hue + glm::vec3(0, 2, 1) / 3.0F) * 6.0F - 3.0F) - 1.0F, 0.0F, 1.0F);
    return levels_of(glm::mix(glm::vec3(1), pure, glm::length(way) / longest));
  });
}

}  // namespace

Image label_picture(const PixelData& data, Label label) {
  switch (label) {
    case Label::depth: return paint_depths(data);
    case Label::normals:
      return paint(data, data.normals, [](const glm::vec3& one) { return one * 127.4F + 128.0F; });
    case Label::ids: return paint(data, data.ids, color_of_id);
    case Label::base_color:
      return paint(data, data.base_colors, [](const glm::vec3& one) {
        return levels_of({linear_to_srgb(one.r), linear_to_srgb(one.g), linear_to_srgb(one.b)});
      });
    case Label::roughness_metalness:
      return paint(data, data.roughness_metalness,
                   [](const glm::vec2& one) { return levels_of({0, one}); });
    case Label::positions: return paint_positions(data);
    case Label::material_ids: return paint(data, data.material_ids, color_of_id);
    default: return paint_flow(data);
  }
}

}  // namespace diorama
