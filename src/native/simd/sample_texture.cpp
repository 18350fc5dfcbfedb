#include "native/simd/sampling.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {
namespace {

/// Along one axis, from 0 to 1.
HWY_INLINE Float wrapped(Float u, Wrap wrap) {
  if (wrap == Wrap::repeat) return clamp(fract(u), 0, 1);
  if (wrap == Wrap::mirrored_repeat) u = 1 - abs(2 * fract(u * 0.5F) - 1);
  return clamp(u, 0, 1);
}

/// The first of two neighbouring texels along an axis, and the second one's share.
struct Pair {
  Int first;
  Float share;
};

HWY_INLINE Pair find_pair(Float u, Float size, Wrap wrap, Bool is_nearest, bool may_be_nearest) {
  Float place = u * size - 0.5F;
  if (may_be_nearest) place = select(is_nearest, min(floor(u * size), size - 1), place);
  place = wrap == Wrap::repeat ? place + select(place < 0, size, 0) : clamp(place, 0, size - 1);
  const Float first = min(floor(place), size - 1);
  return {rounded(first), place - first};
}

/// A weighted sum of texels. Colours are summed as they are encoded, and so are their squares.
template <Channels Wanted, bool IsSrgb>
class TexelSum {
 public:
  // GCC would compile an implicit constructor for the wrong instruction set.
  HWY_INLINE TexelSum() : sum_(0), squares_(0) {}

  HWY_INLINE void add(Float texel_bits, Float weight) {
    const Uint texel = floatBitsToUint(texel_bits);
    // The bytes stay where they are; `mean` scales them.
    if constexpr (has(0)) add_color(Float(texel & 0xFFU), weight, sum_.x, squares_.x);
    if constexpr (has(1)) add_color(Float(texel & 0xFF00U), weight, sum_.y, squares_.y);
    if constexpr (has(2)) add_color(Float(texel & 0xFF0000U), weight, sum_.z, squares_.z);
    if constexpr (has(3)) sum_.w += weight * Float(texel >> 24);
  }

  HWY_INLINE Vec4 mean() const {
    const Vec3 scale(1.0F / 0xFF, 1.0F / 0xFF00, 1.0F / 0xFF0000);
    const Vec3 color = Vec3(sum_) * scale;
    // Weights may not sum to exactly 1, which must not make an opaque texel less so.
    const Float alpha = min(sum_.w * (1.000001F / 0xFF), 1);
    if constexpr (!IsSrgb) return {color, alpha};
    const Vec3 variance = max(squares_ * (scale * scale) - color * color, 0);
    return {decoded(color.x, variance.x), decoded(color.y, variance.y),
            decoded(color.z, variance.z), alpha};
  }

 private:
  static constexpr bool has(int channel) { return (static_cast<int>(Wanted) >> channel & 1) != 0; }

  HWY_INLINE static void add_color(Float value, Float weight, Float& sum, Float& squares) {
    const Float part = weight * value;
    sum += part;
    if constexpr (IsSrgb) squares += part * value;
  }

  /// Decoding each texel first would cost more than all the rest. The mean of a curve is about the
  /// curve of the mean, plus its bend times the variance. The factor is fitted to mixes of black
  /// and white, and is within a level of sRGB there.
  HWY_INLINE static Float decoded(Float mean, Float variance) {
    const Float x = mean * (1 / 1.055F) + 0.055F / 1.055F;
    // x^2.4, as x² times a fit of x^0.4 in the square root of x.
    const Float root = sqrt(x);
    const Float power =
        0.0470395F +
        root * (1.2410080F + root * (-0.4925371F + root * (0.2747882F + root * -0.0702987F)));
    const Float curve = select(mean <= 0.04045F, mean * (1 / 12.92F), x * x * power);
    // White stays exactly 1.
    return min(curve * 1.000001F + variance * (0.99F + 0.3F * mean), 1);
  }

  Vec4 sum_;
  Vec3 squares_;
};

class LevelReader {
 public:
  HWY_INLINE LevelReader(const TextureView& texture, Bool is_magnified)
      : texture_(texture),
        may_be_nearest_(texture.sampler.magnify == Filter::nearest ||
                        texture.sampler.minify == Filter::nearest),
        is_nearest_((is_magnified && Bool(texture.sampler.magnify == Filter::nearest)) ||
                    (!is_magnified && Bool(texture.sampler.minify == Filter::nearest))) {}

  template <class Sum>
  HWY_INLINE void add(Sum& sum, const Vec2& uv, Int level, Float weight) const {
    const Int width = max(Int(texture_.size.x) >> level, 1);
    const Int height = max(Int(texture_.size.y) >> level, 1);
    const Pair x =
        find_pair(uv.x, Float(width), texture_.sampler.wrap_u, is_nearest_, may_be_nearest_);
    const Pair y =
        find_pair(uv.y, Float(height), texture_.sampler.wrap_v, is_nearest_, may_be_nearest_);
    const Int first = look_up(texture_.level_starts, level) + y.first * (width + 1) + x.first;
    const Vec4 upper = load_rows(texture_.texels, Spilled(Uint(first)));
    const Vec4 lower = load_rows(texture_.texels, Spilled(Uint(first + width + 1)));
    const Float lower_weight = weight * y.share;
    const Float upper_weight = weight - lower_weight;
    sum.add(upper.x, upper_weight - upper_weight * x.share);
    sum.add(upper.y, upper_weight * x.share);
    sum.add(lower.x, lower_weight - lower_weight * x.share);
    sum.add(lower.y, lower_weight * x.share);
  }

 private:
  const TextureView& texture_;
  bool may_be_nearest_;
  Bool is_nearest_;
};

/// Half the logarithm of `square`, within 0.005.
HWY_INLINE Float level_of(Float square) {
  const Uint bits = floatBitsToUint(square);
  const Float mantissa = Float(bits & 0x7FFFFFU) * 0x1p-23F;
  return Float(bits & 0x7FFFFFFFU) * 0x1p-24F - 63.5F + 0.173F * mantissa * (1 - mantissa);
}

/// The probes that cover a pixel's footprint, along its longer axis.
struct Probes {
  Float level;
  Vec2 span;
  int count = 1;
};

HWY_INLINE Probes plan_probes(const TextureView& texture, const TexturePoint& point) {
  const Vec2 size{glm::vec2(texture.size)};
  const Float along_x = dot(point.by_x * size, point.by_x * size);
  const Float along_y = dot(point.by_y * size, point.by_y * size);
  const Float longer = max(along_x, along_y);
  if (texture.anisotropy <= 1) return {level_of(longer), Vec2(0)};

  const Float ratio = clamp(sqrt(longer / max(min(along_x, along_y), 1)), 1, texture.anisotropy);
  const float most = hn::GetLane(hn::MaxOfLanes(FloatTag(), ratio.v));
  const auto count = static_cast<int>(std::ceil(most - 0.25F));
  // The probes' own width covers the ends.
  const Float share = count > 1 ? (1 - 1 / ratio) * (count / (count - 1.0F)) : Float(0);
  return {level_of(longer / (ratio * ratio)),
          select(along_x > along_y, point.by_x, point.by_y) * share, count};
}

template <Channels Wanted, bool IsSrgb>
HWY_NOINLINE HWY_FLATTEN Vec4 filter_texture(const TextureView& texture,
                                             const TexturePoint& point) {
  const Probes probes = plan_probes(texture, point);
  const MipFilter mips = texture.sampler.mips;
  Float level = clamp(probes.level, 0, mips == MipFilter::none ? 0 : texture.last_level);
  if (mips == MipFilter::nearest) level = floor(level + 0.499F);
  const Int finer = rounded(floor(level));
  const Float coarser_share = fract(level);
  const bool has_coarser = in_any_lane(coarser_share > 0);

  const LevelReader reader(texture, probes.level <= 0);
  TexelSum<Wanted, IsSrgb> sum;
  const float weight = 1 / static_cast<float>(probes.count);
  for (int i = 0; i < probes.count; ++i) {
    const Vec2 place = point.uv + probes.span * ((static_cast<float>(i) + 0.5F) * weight - 0.5F);
    const Vec2 uv(wrapped(place.x, texture.sampler.wrap_u),
                  wrapped(place.y, texture.sampler.wrap_v));
    reader.add(sum, uv, finer, weight - weight * coarser_share);
    if (has_coarser)
      reader.add(sum, uv, min(finer + 1, texture.last_level), weight * coarser_share);
  }
  return sum.mean();
}

}  // namespace

Vec4 sample_texture(const TextureView& texture, const TexturePoint& point, Channels channels) {
  using enum Channels;
  if (channels == alpha) return filter_texture<alpha, false>(texture, point);
  if (texture.is_srgb) {
    return channels == all ? filter_texture<all, true>(texture, point)
                           : filter_texture<color, true>(texture, point);
  }
  if (channels == green_and_blue) return filter_texture<green_and_blue, false>(texture, point);
  return channels == all ? filter_texture<all, false>(texture, point)
                         : filter_texture<color, false>(texture, point);
}

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
