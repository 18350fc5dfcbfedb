#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Four halves that are not negative, over 2^112. Moving their bits is all that takes.
HWY_INLINE Vec4 shifted_halves(Float first, Float second) {
  constexpr uint32_t bits = 0x7FFFU << 13;
  const Uint low = floatBitsToUint(first);
  const Uint high = floatBitsToUint(second);
  return {uintBitsToFloat(low << 13 & bits), uintBitsToFloat(low >> 3 & bits),
          uintBitsToFloat(high << 13 & bits), uintBitsToFloat(high >> 3 & bits)};
}

/// `place` is not negative, and counts from the centre of texel `start`.
HWY_INLINE Vec4 filter_halves(const HalfTexel* texels, Int start, Int stride, const Vec2& place,
                              Float weight) {
  const Vec2 corner = floor(place);
  const Vec2 share = place - corner;
  const Int first = start + rounded(corner.y) * stride + rounded(corner.x);
  const Vec4 upper = load_rows(texels, Spilled(Uint(first)));
  const Vec4 lower = load_rows(texels, Spilled(Uint(first + stride)));
  const Float lower_weight = weight * 0x1p112F * share.y;
  const Float upper_weight = weight * 0x1p112F - lower_weight;
  return shifted_halves(upper.x, upper.y) * (upper_weight - upper_weight * share.x) +
         shifted_halves(upper.z, upper.w) * (upper_weight * share.x) +
         shifted_halves(lower.x, lower.y) * (lower_weight - lower_weight * share.x) +
         shifted_halves(lower.z, lower.w) * (lower_weight * share.x);
}

/// Where a direction meets a cube, with faces in Vulkan's order and orientation.
struct CubePoint {
  HWY_INLINE explicit CubePoint(const Vec3& d) {
    const Vec3 size = abs(d);
    const Bool on_z = size.z >= max(size.x, size.y);
    const Bool on_y = !on_z && size.y >= size.x;
    const Float major = select(on_z, d.z, select(on_y, d.y, d.x));
    face = select(on_z, 4.0F, select(on_y, 2.0F, 0.0F)) + select(major < 0, 1.0F, 0.0F);
    const Float scale = 0.5F / major;
    const Float across = select(on_y, d.x * abs(scale), select(on_z, d.x, -d.z) * scale);
    const Float down = select(on_y, d.z * scale, -d.y * abs(scale));
    uv = clamp(Vec2(across, down) + 0.5F, 0, 1);
  }

  HWY_INLINE Vec4 read(const BorderedCube& cube, Int start, Int side, Float weight) const {
    const Float size(side);
    return filter_halves(cube.texels.data(), start + rounded(face * (size + 2) * (size + 2)),
                         side + 2, uv * size + 0.5F, weight);
  }

  Float face;
  Vec2 uv;
};

/// In the layer of `size` that starts at row `first_row`.
HWY_INLINE Vec4 filter_light(const LightPlane& plane, glm::ivec2 size, Int first_row,
                             const Vec2& uv) {
  const Vec2 place(clamp(uv.x * size.x - 0.5F, 0, size.x - 1),
                   clamp(uv.y * size.y - 0.5F, 0, size.y - 1));
  const Vec2 share = fract(place);
  const Int left(place.x);
  const Int top(place.y);
  const Int right = min(left + 1, size.x - 1);
  const auto along = [&](Int y) __attribute__((always_inline)) {
    const Int row = (first_row + y) * size.x;
    return mix(load_rows(plane.row(0), Spilled(Uint(row + left))),
               load_rows(plane.row(0), Spilled(Uint(row + right))), share.x);
  };
  return mix(along(top), along(min(top + 1, size.y - 1)), share.y);
}

}  // namespace

HWY_NOINLINE HWY_FLATTEN Vec4 sample_cube(const BorderedCube& cube, const Vec3& direction) {
  return CubePoint(direction).read(cube, 0, cube.side, 1);
}

HWY_NOINLINE HWY_FLATTEN Vec4 sample_cube(const BorderedCube& cube, const Vec3& direction,
                                          Float level) {
  const CubePoint point(direction);
  const Float within = clamp(level, 0, reflection_levels - 1);
  const Float share = fract(within);
  const auto at = [&](Int index, Float weight) __attribute__((always_inline)) {
    return point.read(cube, look_up(cube.level_starts, index), Int(cube.side) >> index, weight);
  };
  const Int finer = rounded(within - share);
  const Vec4 light = at(finer, 1 - share);
  return in_any_lane(share > 0) ? light + at(min(finer + 1, reflection_levels - 1), share) : light;
}

HWY_NOINLINE HWY_FLATTEN Vec4 sample_halves(const Plane<HalfTexel>& plane, const Vec2& place) {
  const glm::ivec2 size = plane.size();
  // The border may be reached, but not passed.
  const glm::vec2 last = glm::vec2(size - 1) * 0.999999F;
  return filter_halves(plane.row(0), 0, size.x,
                       {clamp(place.x, 0, last.x), clamp(place.y, 0, last.y)}, 1);
}

HWY_NOINLINE HWY_FLATTEN Vec4 sample_light(const LightPlane& plane, const Vec2& uv) {
  return filter_light(plane, plane.size(), 0, uv);
}

HWY_NOINLINE HWY_FLATTEN Vec4 sample_volume(const Volume& volume, const Vec2& uv, Float layer) {
  const glm::ivec2 size(volume.texels.size().x, volume.texels.size().y / volume.layer_count);
  const auto last = static_cast<int32_t>(volume.layer_count - 1);
  const Float within = clamp(layer, 0, last);
  const Int nearer(within);
  return mix(filter_light(volume.texels, size, nearer * size.y, uv),
             filter_light(volume.texels, size, min(nearer + 1, last) * size.y, uv), fract(within));
}

HWY_NOINLINE HWY_FLATTEN Float filter_depths(const Plane<float>& map, const Vec2& uv, Float depth) {
  const auto size = static_cast<int32_t>(map.size().x);
  const Vec2 place = clamp(uv * size - 1.5F, 0, static_cast<float>(size) - 3.001F);
  const Vec2 share = fract(place);
  const Spilled first(Uint(Int(place.y) * size + Int(place.x)));
  const auto lit_in = [&](size_t row) __attribute__((always_inline)) {
    const Vec4 stored = load_rows(map.row(row), first);
    return mix(step(stored.x, depth), step(stored.w, depth), share.x) + step(stored.y, depth) +
           step(stored.z, depth);
  };
  return (mix(lit_in(0), lit_in(3), share.y) + lit_in(1) + lit_in(2)) * (1.0F / 9);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
