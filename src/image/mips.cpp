#include "image/mips.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "image/convert.hpp"
#include "image/coverage.hpp"
#include "image/light_scale.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// The source pixels that one target pixel covers along one axis.
struct Footprint {
  uint32_t count;
  std::array<float, 3> weights;
};

/// Target pixel `index` starts in source pixel `2 * index`. Where the source's size is odd, it is
/// slightly over two pixels wide, and so touches three.
Footprint footprint(uint32_t index, uint32_t source_size) {
  if (source_size == 1) return {1, {1.0F}};
  if (source_size % 2 == 0) return {2, {0.5F, 0.5F}};
  const uint32_t size = source_size / 2;
  const auto share = [&](uint32_t part) {
    return static_cast<float>(part) / static_cast<float>(source_size);
  };
  return {3, {share(size - index), share(size), share(index + 1)}};
}

/// The general filter, for any size and format.
template <class Pixel, class Scale>
Pixel average_area(const Image& image, uint32_t x, uint32_t y, const Scale& scale,
                   bool alpha_is_coverage) {
  const Footprint columns = footprint(x, image.width);
  const Footprint rows = footprint(y, image.height);
  const Pixel* const corner = &pixels_of<Pixel>(image)[2 * (size_t{y} * image.width + x)];
  glm::vec4 sum(0.0F);
  glm::vec3 covered(0.0F);
  for (size_t row = 0; row < rows.count; ++row) {
    for (size_t column = 0; column < columns.count; ++column) {
      const glm::vec4 value = scale.load(corner[row * image.width + column]);
      const glm::vec4 part = value * (rows.weights[row] * columns.weights[column]);
      sum += part;
      covered += glm::vec3(part) * value.a;
    }
  }
  // Where nothing is covered, the plain average keeps the colours that an artist padded with.
  if (alpha_is_coverage && sum.a > 0.0F) sum = glm::vec4(covered / sum.a, sum.a);
  return scale.store(sum);
}

/// Rounds ties to even; rounding them up would brighten each level more than the last.
uint8_t average_of_four(uint16_t sum) { return (sum + 1 + (sum >> 2 & 1)) >> 2; }

void halve_linear_row(const Rgba8* top, const Rgba8* bottom, std::span<Rgba8> target) {
  // Plain bytes, because the compiler vectorises those.
  const uint8_t* const above = &top->r;
  const uint8_t* const below = &bottom->r;
  uint8_t* const out = &target.data()->r;
  for (size_t x = 0; x < target.size(); ++x) {
    for (size_t channel = 0; channel < 4; ++channel) {
      const size_t i = 8 * x + channel;
      out[4 * x + channel] = average_of_four(above[i] + above[i + 4] + below[i] + below[i + 4]);
    }
  }
}

void halve_srgb_row(const Rgba8* top, const Rgba8* bottom, std::span<Rgba8> target) {
  const LightScale& scale = LightScale::of(ColorSpace::srgb);
  const auto average = [&](uint8_t a, uint8_t b, uint8_t c, uint8_t d) {
    return scale.code((scale.light(a) + scale.light(b) + scale.light(c) + scale.light(d)) / 4);
  };
  for (Rgba8& pixel : target) {
    pixel.r = average(top[0].r, top[1].r, bottom[0].r, bottom[1].r);
    pixel.g = average(top[0].g, top[1].g, bottom[0].g, bottom[1].g);
    pixel.b = average(top[0].b, top[1].b, bottom[0].b, bottom[1].b);
    pixel.a = average_of_four(top[0].a + top[1].a + bottom[0].a + bottom[1].a);
    top += 2;
    bottom += 2;
  }
}

void filter_row(const Image& image, const MipSettings& settings, uint32_t y,
                std::span<Rgba32f> target) {
  for (uint32_t x = 0; x < target.size(); ++x) {
    target[x] = average_area<Rgba32f>(image, x, y, FloatScale(), settings.alpha_is_coverage);
  }
}

void filter_row(const Image& image, const MipSettings& settings, uint32_t y,
                std::span<Rgba8> target) {
  const LightScale& scale = LightScale::of(settings.color_space);
  const auto filter_pixel = [&](uint32_t x) {
    target[x] = average_area<Rgba8>(image, x, y, scale, settings.alpha_is_coverage);
  };
  if (image.width % 2 != 0 || image.height % 2 != 0) {
    for (uint32_t x = 0; x < target.size(); ++x) filter_pixel(x);
    return;
  }

  const Rgba8* const top = &pixels_of<Rgba8>(image)[size_t{2} * y * image.width];
  const Rgba8* const bottom = top + image.width;
  const auto halve = settings.color_space == ColorSpace::srgb ? halve_srgb_row : halve_linear_row;
  halve(top, bottom, target);
  if (!settings.alpha_is_coverage) return;
  // Coverage changes the result only where it varies, which is usually along a few edges.
  for (uint32_t x = 0; x < target.size(); ++x) {
    const uint8_t alpha = top[2 * x].a;
    if (top[2 * x + 1].a != alpha || bottom[2 * x].a != alpha || bottom[2 * x + 1].a != alpha) {
      filter_pixel(x);
    }
  }
}

template <class Pixel>
Image filter_image(const Image& image, const MipSettings& settings) {
  const uint32_t width = std::max(image.width / 2, 1U);
  const uint32_t height = std::max(image.height / 2, 1U);
  return build_image<Pixel>(width, height, [&](std::span<Pixel> target) {
    parallel_chunks(height, divide_up(pixels_per_task, width), [&](size_t begin, size_t end) {
      for (size_t y = begin; y < end; ++y) {
        filter_row(image, settings, static_cast<uint32_t>(y), target.subspan(y * width, width));
      }
    });
  });
}

}  // namespace

uint32_t mip_level_count(uint32_t width, uint32_t height) {
  return std::bit_width(std::max({width, height, 1U}));
}

Image next_mip(const Image& image, const MipSettings& settings) {
  validate(image);
  if (image.format == PixelFormat::rgba32f) return filter_image<Rgba32f>(image, settings);
  const Image bytes = convert_image(image, PixelFormat::rgba8, settings.color_space);
  return convert_image(filter_image<Rgba8>(bytes, settings), image.format, settings.color_space);
}

void complete_mips(std::vector<Image>& levels, const MipSettings& settings) {
  if (levels.empty()) fail("there is no level to make mips from");
  const PixelFormat format = levels.back().format;
  Image level = levels.back();
  // Filtering uncompressed levels keeps the losses of compression from adding up.
  if (format == PixelFormat::bc7) {
    level = convert_image(level, PixelFormat::rgba8, settings.color_space);
  }
  std::vector chain{level};
  while (chain.back().width > 1 || chain.back().height > 1)
    chain.push_back(next_mip(chain.back(), settings));
  if (settings.cutoff != 0 && level.format == PixelFormat::rgba8)
    keep_coverage(chain, settings.cutoff);
  for (const Image& mip : std::span(chain).subspan(1)) {
    levels.push_back(convert_image(mip, format, settings.color_space));
  }
}

}  // namespace diorama
