#pragma once

#include "native/simd/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// Interpolates the records of a group's triangles at its pixels.
class Interpolation {  // NOLINT(clang-analyzer-optin.performance.Padding): in order of need.
 public:
  HWY_INLINE Interpolation(const SampleGroup& group, glm::ivec2 tile_corner)
      : records_(group.records),
        words_(Uint::load(group.words)),
        offsets_((words_ >> SampleGroup::record_shift) * uint32_t{sizeof(TriangleRecord)}),
        second_(row(offsetof(TriangleRecord, planes), 0)),
        third_(row(offsetof(TriangleRecord, planes), 1)),
        sum_(row(offsetof(TriangleRecord, planes), 2)),
        in_tile_(pixel_in_tile(words_) + 0.5F),
        pixel(in_tile_ + glm::vec2(tile_corner)),
        weights(weights_at(in_tile_)) {}

  /// The corners' weights a step away from the pixels' centres.
  HWY_INLINE Vec2 weights_aside(const Vec2& step) const { return weights_at(in_tile_ + step); }

  /// Under MSAA a pixel's centre may miss a thin triangle. These are the weights of a sample that
  /// it covers, for values that would overshoot into sparkles.
  HWY_INLINE Vec2 centroid_weights() const {
    const Uint coverage = words_ >> SampleGroup::coverage_shift & 15U;
    Vec2 step(0);
    HWY_UNROLL(4) for (int i = 3; i >= 0; --i) {
      const glm::vec2 offset = glm::vec2(sample_places[i][0], sample_places[i][1]) / 16.0F - 0.5F;
      step = select((coverage & (1U << i)) == 0U, step, Vec2(offset));
    }
    return select(coverage == 15U, weights, clamp(weights_aside(step), 0, 1));
  }

  HWY_INLINE Bool is_partial() const {
    return !((words_ >> SampleGroup::coverage_shift & 15U) == 15U);
  }

  /// A quad of pixels shares its derivatives on a GPU: the step to the other pixel in it, each way.
  HWY_INLINE Vec2 step_in_quad() const {
    return {select((words_ & 1U) == 0U, 1.0F, -1.0F),
            select((words_ & uint32_t{tile_side}) == 0U, 1.0F, -1.0F)};
  }

  /// How the weights change for a step of one pixel along an axis.
  HWY_INLINE Vec2 slope(int axis) const {
    return (Vec2(second_[axis], third_[axis]) - weights * sum_[axis]) *
           (1 / dot(Vec3(sum_), Vec3(in_tile_, 1)));
  }

  HWY_INLINE Float distance() const { return blend(second_.w, third_.w, sum_.w, weights); }

  /// Row `index` of the field at `offset` bytes.
  HWY_INLINE Vec4 row(size_t offset, size_t index) const {
    return load_rows(
        reinterpret_cast<const std::byte*>(records_) + offset + index * sizeof(glm::vec4),
        offsets_);
  }

  HWY_INLINE Vec4 blend_rows(size_t offset, const Vec2& by) const {
    return blend(row(offset, 0), row(offset, 1), row(offset, 2), by);
  }

  template <class Value>
  HWY_INLINE static Value blend(const Value& a, const Value& b, const Value& c, const Vec2& by) {
    return a + (b - a) * by.x + (c - a) * by.y;
  }

 private:
  HWY_INLINE Vec2 weights_at(const Vec2& place) const {
    const Vec3 point(place, 1);
    const Vec2 exact =
        Vec2(dot(Vec3(second_), point), dot(Vec3(third_), point)) * (1 / dot(Vec3(sum_), point));
    // A triangle may cover a sample only because its corners were snapped.
    constexpr float farthest = 256;
    return clamp(exact, -farthest, farthest);
  }

  const TriangleRecord* records_;
  Uint words_;
  Spilled<uint32_t> offsets_;
  Vec4 second_;
  Vec4 third_;
  Vec4 sum_;
  Vec2 in_tile_;

 public:
  const Vec2 pixel;    ///< Their centres, in the picture.
  const Vec2 weights;  ///< Of the second and the third corner.
};

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
