#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "image/blocks/bptc.hpp"

// The geometry of BC7 encoding: fitting line segments to the colours of a block. It runs on
// several blocks at once, one in each lane of a vector, so it has no branches on data.

namespace diorama::bc7 {

inline constexpr size_t lane_count = 4;
using Floats = float __attribute__((vector_size(4 * lane_count)));
using Words = uint32_t __attribute__((vector_size(4 * lane_count)));
using Ints = int32_t __attribute__((vector_size(4 * lane_count)));

/// One value for each texel of a block.
using Plane = std::array<Floats, 16>;
template <size_t N>
using Planes = std::span<const Plane, N>;
template <size_t N>
using Color = std::array<Floats, N>;

constexpr Floats all(float value) { return Floats{} + value; }
inline Floats min(Floats a, Floats b) { return a < b ? a : b; }
inline Floats max(Floats a, Floats b) { return a > b ? a : b; }
inline Floats clamp(Floats value, float most) { return min(max(value, all(0)), all(most)); }
inline Ints to_ints(Floats value) { return __builtin_convertvector(value, Ints); }
inline Floats to_floats(Ints value) { return __builtin_convertvector(value, Floats); }

/// Rounds to the nearest whole number, by passing through floats that can hold no fraction.
inline Floats round(Floats value) { return (value + 0x1.8p23F) - 0x1.8p23F; }

inline Floats sqrt(Floats value) {
  Floats root;
  for (size_t lane = 0; lane < lane_count; ++lane) root[lane] = std::sqrt(value[lane]);
  return root;
}

/// The sums from which the mean and covariance of some texels follow.
template <size_t N>
struct Moments {
  Color<N> sum{};
  std::array<Floats, N*(N + 1) / 2> products{};

  static constexpr size_t pair(size_t a, size_t b) {
    return a < b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b;
  }

  /// `share` is 1 to count the texel, or 0 to leave it out.
  void add(Planes<N> planes, size_t texel, Floats share) {
    for (size_t a = 0; a < N; ++a) {
      const Floats value = planes[a][texel] * share;
      sum[a] += value;
      for (size_t b = 0; b <= a; ++b) products[pair(a, b)] += value * planes[b][texel];
    }
  }

  void add(const Moments& other, float sign = 1.0F) {
    for (size_t i = 0; i < N; ++i) sum[i] += other.sum[i] * sign;
    for (size_t i = 0; i < products.size(); ++i) products[i] += other.products[i] * sign;
  }

  /// The covariance of two channels, times the number of texels.
  Floats scatter(size_t a, size_t b, Floats inverse_count) const {
    return products[pair(a, b)] - sum[a] * inverse_count * sum[b];
  }
};

template <size_t N>
using Segment = std::array<Color<N>, 2>;

/// The unit direction of greatest variance, by power iteration; zero where there is none.
template <size_t N>
Color<N> principal_axis(const Moments<N>& moments, Floats inverse_count) {
  std::array<Color<N>, N> scatter;
  Color<N> axis{};
  Floats widest{};
  for (size_t a = 0; a < N; ++a) {
    // The scale keeps the squared length of the last iterate within the range of a float.
    for (size_t b = 0; b < N; ++b) scatter[a][b] = moments.scatter(a, b, inverse_count) / 256;
    for (size_t b = 0; b < N; ++b) axis[b] = scatter[a][a] > widest ? scatter[a][b] : axis[b];
    widest = max(widest, scatter[a][a]);
  }
  for (int iteration = 0; iteration < 3; ++iteration) {
    Color<N> next{};
    for (size_t a = 0; a < N; ++a) {
      for (size_t b = 0; b < N; ++b) next[a] += scatter[a][b] * axis[b];
    }
    axis = next;
  }
  Floats squared_length = all(1e-30F);
  for (const Floats part : axis) squared_length += part * part;
  const Floats scale = 1.0F / sqrt(squared_length);
  for (Floats& part : axis) part *= scale;
  return axis;
}

/// The part of the best straight line that the texels with a `share` of 1 project on to.
template <size_t N>
Segment<N> principal_segment(Planes<N> planes, const Plane& share) {
  Moments<N> moments;
  Floats count{};
  for (size_t texel = 0; texel < 16; ++texel) {
    moments.add(planes, texel, share[texel]);
    count += share[texel];
  }
  const Color<N> axis = principal_axis(moments, 1.0F / count);
  Color<N> mean;
  for (size_t c = 0; c < N; ++c) mean[c] = moments.sum[c] / count;
  Floats low{};
  Floats high{};
  for (size_t texel = 0; texel < 16; ++texel) {
    Floats along{};
    for (size_t c = 0; c < N; ++c) along += (planes[c][texel] - mean[c]) * axis[c];
    low = min(low, along * share[texel]);
    high = max(high, along * share[texel]);
  }
  Segment<N> segment;
  for (size_t c = 0; c < N; ++c) {
    segment[0][c] = mean[c] + low * axis[c];
    segment[1][c] = mean[c] + high * axis[c];
  }
  return segment;
}

/// For each texel, the nearest of the evenly spaced points 0..`last` along `segment`.
template <size_t N>
Plane nearest_indices(Planes<N> planes, const Segment<N>& segment, float last) {
  Color<N> direction;
  Floats squared_length = all(1e-6F);
  for (size_t c = 0; c < N; ++c) {
    direction[c] = segment[1][c] - segment[0][c];
    squared_length += direction[c] * direction[c];
  }
  Floats start{};
  for (size_t c = 0; c < N; ++c) {
    direction[c] *= last / squared_length;
    start -= segment[0][c] * direction[c];
  }
  Plane indices;
  for (size_t texel = 0; texel < 16; ++texel) {
    Floats along = start;
    for (size_t c = 0; c < N; ++c) along += planes[c][texel] * direction[c];
    indices[texel] = round(clamp(along, last));
  }
  return indices;
}

/// Moves the ends to where they serve the texels' present indices best, by least squares.
template <size_t N>
Segment<N> refine(Planes<N> planes, const Plane& share, const Segment<N>& segment, float last) {
  const Plane indices = nearest_indices(planes, segment, last);
  Floats count{};
  Floats index_sum{};
  Floats index_squares{};
  Color<N> sum{};
  Color<N> products{};
  for (size_t texel = 0; texel < 16; ++texel) {
    const Floats index = indices[texel] * share[texel];
    count += share[texel];
    index_sum += index;
    index_squares += index * index;
    for (size_t c = 0; c < N; ++c) {
      sum[c] += planes[c][texel] * share[texel];
      products[c] += planes[c][texel] * index;
    }
  }
  // The determinant is whole, and where it is zero so are the numerators.
  const Floats determinant = max(count * index_squares - index_sum * index_sum, all(1));
  Segment<N> refined;
  for (size_t c = 0; c < N; ++c) {
    const Floats slope = (count * products[c] - index_sum * sum[c]) / determinant;
    refined[0][c] = (sum[c] - slope * index_sum) / count;
    refined[1][c] = refined[0][c] + slope * last;
  }
  return refined;
}

/// How finely a mode stores a segment and the places along it.
struct Precision {
  int endpoint_bits;
  bptc::Parity parity;
  int index_bits;
};

template <size_t N>
struct Endpoint {
  Color<N> code;
  Floats parity;
  Color<N> decoded;
  Floats error;
};

template <Precision precision, size_t N>
Endpoint<N> quantize(const Color<N>& color, Floats parity) {
  constexpr bool has_parity = precision.parity != bptc::Parity::none;
  constexpr int bits = precision.endpoint_bits + (has_parity ? 1 : 0);
  constexpr float step = has_parity ? 2 : 1;
  Endpoint<N> endpoint{.parity = parity};
  for (size_t c = 0; c < N; ++c) {
    const Floats scaled = color[c] * (((1 << bits) - 1) / 255.0F);
    endpoint.code[c] = round(clamp((scaled - parity) / step, (1 << precision.endpoint_bits) - 1));
    const Ints top = to_ints(endpoint.code[c] * step + parity) << (8 - bits);
    endpoint.decoded[c] = to_floats(top | top >> bits);
    endpoint.error += (endpoint.decoded[c] - color[c]) * (endpoint.decoded[c] - color[c]);
  }
  return endpoint;
}

/// The parity bit that suits each end of `segment`.
template <Precision precision, size_t N>
std::array<Floats, 2> choose_parities(const Segment<N>& segment) {
  std::array<Floats, 2> odd_gain{};
  if constexpr (precision.parity == bptc::Parity::none) return odd_gain;
  for (size_t end = 0; end < 2; ++end) {
    odd_gain[end] = quantize<precision>(segment[end], all(0)).error -
                    quantize<precision>(segment[end], all(1)).error;
    if constexpr (N == 4) {
      // Only an odd alpha can be opaque, and only an even one can be clear.
      odd_gain[end] = segment[end][3] > 254.0F ? all(1) : odd_gain[end];
      odd_gain[end] = segment[end][3] < 1.0F ? all(-1) : odd_gain[end];
    }
  }
  if (precision.parity == bptc::Parity::per_subset) odd_gain.fill(odd_gain[0] + odd_gain[1]);
  return {odd_gain[0] > 0.0F ? all(1) : all(0), odd_gain[1] > 0.0F ? all(1) : all(0)};
}

template <size_t N>
struct Fit {
  std::array<Endpoint<N>, 2> ends;
  Plane indices;
  /// The sum of squared differences. It is huge if a fourth channel of 0 or 255 would change.
  Floats error;
};

/// Stores `segment` as nearly as `precision` allows, and measures what a decoder makes of it.
template <Precision precision, size_t N>
Fit<N> fit_segment(Planes<N> planes, const Plane& share, const Segment<N>& segment) {
  constexpr float last = (1 << precision.index_bits) - 1;
  const auto [first_parity, second_parity] = choose_parities<precision>(segment);
  const Endpoint<N> first = quantize<precision>(segment[0], first_parity);
  const Endpoint<N> second = quantize<precision>(segment[1], second_parity);
  Fit<N> fit{{first, second}, nearest_indices(planes, {first.decoded, second.decoded}, last), {}};
  for (size_t texel = 0; texel < 16; ++texel) {
    const Floats weight = round(fit.indices[texel] * (64 / last)) / 64;
    Floats error{};
    for (size_t c = 0; c < N; ++c) {
      // A decoder rounds halves up, which the small bias imitates.
      const Floats decoded =
          round(first.decoded[c] + 0x1p-8F + (second.decoded[c] - first.decoded[c]) * weight);
      const Floats value = planes[c][texel];
      const Floats squared = (decoded - value) * (decoded - value);
      error += c < 3 ? squared : (value * (255.0F - value) == 0.0F ? squared * 1e9F : squared);
    }
    fit.error += error * share[texel];
  }
  return fit;
}

/// The trace less the largest eigenvalue is the squared distance from the best line. The
/// Frobenius norm stands in for that eigenvalue, less a little for the indices' coarseness.
template <size_t N>
Floats distance_from_line(const Moments<N>& moments, int count) {
  Floats trace{};
  Floats squares{};
  for (size_t a = 0; a < N; ++a) {
    for (size_t b = 0; b <= a; ++b) {
      const Floats scatter = moments.scatter(a, b, all(1.0F / count));
      if (a == b) trace += scatter;
      squares += scatter * scatter * (a == b ? 1.0F : 2.0F);
    }
  }
  return trace - 0.98F * sqrt(squares);
}

/// For each partition of two subsets, a bit for each texel of the second.
inline constexpr auto second_subsets = [] {
  std::array<uint16_t, bptc::halves.size()> masks{};
  for (size_t number = 0; number < masks.size(); ++number) {
    for (size_t texel = 0; texel < 16; ++texel) {
      masks[number] |= bptc::halves[number].subset[texel] << texel;
    }
  }
  return masks;
}();

/// The number of the two-subset partition whose subsets lie nearest to straight lines.
template <size_t N>
Ints best_partition(Planes<N> planes) {
  // The moments of every selection of texels from each row; a subset is four such selections.
  std::array<std::array<Moments<N>, 16>, 4> rows;
  Moments<N> total;
  for (size_t y = 0; y < 4; ++y) {
    for (unsigned selection = 1; selection < 16; ++selection) {
      rows[y][selection] = rows[y][selection & (selection - 1)];
      rows[y][selection].add(planes, 4 * y + std::countr_zero(selection), all(1));
    }
    total.add(rows[y].back());
  }
  Ints best{};
  Floats least = all(std::numeric_limits<float>::max());
  for (int number = 0; number < std::ssize(second_subsets); ++number) {
    const uint16_t mask = second_subsets[number];
    Moments<N> second = rows[0][mask & 15];
    for (size_t y = 1; y < 4; ++y) second.add(rows[y][mask >> (4 * y) & 15]);
    Moments<N> first = total;
    first.add(second, -1.0F);
    const int count = std::popcount(mask);
    const Floats distance =
        distance_from_line(first, 16 - count) + distance_from_line(second, count);
    best = distance < least ? Ints{} + number : best;
    least = min(distance, least);
  }
  return best;
}

}  // namespace diorama::bc7
