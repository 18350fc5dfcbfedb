#pragma once

#include "native/frame/jobs.hpp"
#include "native/simd/rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

// What a GPU's texture units do. Every function is safe for any coordinates, NaN included.

/// Which channels a caller reads; the others are 0.
enum class Channels : uint8_t { alpha = 8, green_and_blue = 6, color = 7, all = 15 };

/// A place in a texture, and how far it moves for a step of one pixel each way.
struct TexturePoint {
  Vec2 uv;
  Vec2 by_x;
  Vec2 by_y;
};

/// Filters as the texture's sampler asks, and decodes sRGB.
Vec4 sample_texture(const TextureView& texture, const TexturePoint& point, Channels channels);

Vec4 sample_cube(const BorderedCube& cube, const Vec3& direction);
Vec4 sample_cube(const BorderedCube& cube, const Vec3& direction, Float level);

/// Bilinear, in a plane with a border. `place` counts from the first texel's centre.
Vec4 sample_halves(const Plane<HalfTexel>& plane, const Vec2& place);

/// These two clamp to the edges. `layer` counts from the first one's centre.
Vec4 sample_light(const LightPlane& plane, const Vec2& uv);
Vec4 sample_volume(const Volume& volume, const Vec2& uv, Float layer);

/// The share of a box three texels wide in which a shadow map holds nothing nearer than `depth`.
Float filter_depths(const Plane<float>& map, const Vec2& uv, Float depth);

/// Of the texel that holds `place`, or the nearest.
HWY_INLINE Int nearest_index(glm::ivec2 size, const Vec2& place) {
  return rounded(floor(clamp(place.y, 0, size.y - 1))) * size.x +
         rounded(floor(clamp(place.x, 0, size.x - 1)));
}

HWY_INLINE Float nearest_in(const Plane<float>& plane, const Vec2& place) {
  return gather(plane.row(0), nearest_index(plane.size(), place));
}

HWY_INLINE Vec4 nearest_in(const LightPlane& plane, const Vec2& place) {
  return load_rows(plane.row(0), Spilled(Uint(nearest_index(plane.size(), place))));
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
