#pragma once

#include "native/raster/visibility_buffer.hpp"

namespace diorama::render::native {

/// Four lanes are native to every 64-bit x86 and Arm processor.
using Float4 = float __attribute__((vector_size(16)));

inline Float4 to_lanes(const glm::vec4& v) { return Float4{v.x, v.y, v.z, v.w}; }
inline Float4 magnitude(Float4 v) { return v > -v ? v : -v; }

/// A box in clip space. Its corners are `middle ± edges[0] ± edges[1] ± edges[2]`.
struct ClipBox {
  ClipBox(const glm::mat4& clip_from_box, const glm::vec3& center, const glm::vec3& extent)
      : middle(to_lanes(clip_from_box[3])) {
    for (glm::length_t axis = 0; axis < 3; ++axis) {
      middle += to_lanes(clip_from_box[axis]) * center[axis];
      edges.at(axis) = to_lanes(clip_from_box[axis]) * extent[axis];
    }
  }

  /// How far each of `clip - slope * clip.w` strays from its value at the middle.
  Float4 reach(Float4 slope) const {
    return magnitude(edges[0] - slope * edges[0][3]) + magnitude(edges[1] - slope * edges[1][3]) +
           magnitude(edges[2] - slope * edges[2][3]);
  }

  Float4 middle;
  std::array<Float4, 3> edges{};
};

/// Where a box lies in a picture. It errs on the large and near side.
struct Footprint {
  /// `margin` is how far from a pixel's centre something may lie and still colour the pixel.
  Footprint(const ClipBox& box, glm::ivec2 size, float margin) {
    const Float4 middle = box.middle;
    const float w = middle[3];
    const Float4 reach_of_high = box.reach(Float4{1, 1, 1, 0});
    const Float4 below_high = w - middle + reach_of_high;
    const Float4 above_low = middle + Float4{w, w, 0, 0} + box.reach(Float4{-1, -1, 0, 0});
    const Float4 inside = below_high < above_low ? below_high : above_low;
    least_w = w - reach_of_high[3];
    is_seen = inside[0] >= 0 && inside[1] >= 0 && inside[2] >= 0;
    is_in_front = least_w > 0 && w - middle[2] - reach_of_high[2] > 0;
    if (!is_seen || !is_in_front) return;

    // A corner's x / w differs from the middle's by (dx - dw * x / w) over its own w.
    const Float4 place = middle / w;
    const Float4 spread = box.reach(place) / least_w;
    const Float4 extent{static_cast<float>(size.x), static_cast<float>(size.y), 0, 0};
    const auto in_pixels = [&](Float4 ndc, float shift) {
      const Float4 exact = (ndc * 0.5F + 0.5F) * extent + shift;
      const Float4 positive = exact > 0 ? exact : 0;
      return positive < extent ? positive : extent;
    };
    // Truncating these counts the pixels whose centres lie before each end.
    const Float4 low = in_pixels(place - spread, 0.5F - margin);
    const Float4 high = in_pixels(place + spread, 0.5F + margin);
    pixels = {glm::ivec2(low[0], low[1]), glm::ivec2(high[0], high[1]) - 1};
    is_seen = !pixels.empty();
    // The margins cover the rasteriser's rounding, in perspective and in parallel projection.
    nearest_depth = (place[2] + spread[2]) * 1.00002F + (w == 1 ? 1e-6F : 0.0F);
  }

  bool is_seen = false;      ///< It meets the frustum, and may cover a sample.
  bool is_in_front = false;  ///< Of the near plane. Otherwise the next two mean nothing.
  PixelRect pixels;
  float nearest_depth = 0.0F;
  float least_w = 0.0F;
};

}  // namespace diorama::render::native
