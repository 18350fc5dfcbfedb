#include "image/coverage.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "image/pixels.hpp"

namespace diorama {
namespace {

/// For each alpha, the share of the pixels that reach it.
std::array<double, 257> shares_reaching(const Image& image) {
  std::array<uint64_t, 256> counts{};
  for (const Rgba8& pixel : pixels_of<Rgba8>(image)) ++counts[pixel.a];
  std::array<double, 257> shares{};
  for (size_t alpha = 256; alpha-- > 0;) {
    shares[alpha] =
        shares[alpha + 1] + static_cast<double>(counts[alpha]) / image.width / image.height;
  }
  return shares;
}

}  // namespace

void keep_coverage(std::span<Image> levels, uint8_t cutoff) {
  const double wanted = shares_reaching(levels.front())[cutoff];
  for (Image& level : levels.subspan(1)) {
    const std::array<double, 257> shares = shares_reaching(level);
    // Where no threshold comes close, as in the last levels, too much is better than nothing.
    const auto cost = [&](int alpha) {
      const bool vanishes = shares[alpha] == 0 && wanted > 0;
      return std::pair(vanishes ? 1 : std::abs(shares[alpha] - wanted), std::abs(alpha - cutoff));
    };
    int threshold = cutoff;
    for (int alpha = 1; alpha < 256; ++alpha) {
      if (cost(alpha) < cost(threshold)) threshold = alpha;
    }
    if (threshold == cutoff) continue;
    const std::span<const Rgba8> source = pixels_of<Rgba8>(level);
    level = build_image<Rgba8>(level.width, level.height, [&](std::span<Rgba8> out) {
      std::ranges::transform(source, out.begin(), [&](Rgba8 pixel) {
        pixel.a = static_cast<uint8_t>(std::min((pixel.a * cutoff + cutoff / 2) / threshold, 255));
        return pixel;
      });
    });
  }
}

}  // namespace diorama
