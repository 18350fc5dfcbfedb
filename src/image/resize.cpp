#include "image/resize.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "image/convert.hpp"
#include "image/light_scale.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

struct Tap {
  uint32_t source;
  float weight;
};

/// The source pixels that make up each target pixel along one axis. Their weights sum to 1.
class AxisFilter {
 public:
  AxisFilter(uint32_t source_size, uint32_t target_size) {
    for (uint32_t target = 0; target < target_size; ++target) {
      if (target_size > source_size) {
        add_neighbours((target + 0.5) * source_size / target_size - 0.5, source_size);
      } else {
        add_area(target, source_size, target_size);
      }
      starts_.push_back(taps_.size());
    }
  }

  std::span<const Tap> operator[](size_t target) const {
    return std::span(taps_).subspan(starts_[target], starts_[target + 1] - starts_[target]);
  }

 private:
  void add_neighbours(double place, uint32_t source_size) {
    place = std::clamp(place, 0.0, source_size - 1.0);
    const auto before = static_cast<uint32_t>(place);
    const auto fraction = static_cast<float>(place - before);
    taps_.push_back({before, 1.0F - fraction});
    if (fraction > 0.0F) taps_.push_back({before + 1, fraction});
  }

  /// Lengths are in units of which a source pixel has `target_size`, so that all are whole.
  void add_area(uint64_t target, uint64_t source_size, uint64_t target_size) {
    const uint64_t begin = target * source_size;
    const uint64_t end = begin + source_size;
    for (uint64_t source = begin / target_size; source * target_size < end; ++source) {
      const uint64_t overlap =
          std::min(end, (source + 1) * target_size) - std::max(begin, source * target_size);
      taps_.push_back({static_cast<uint32_t>(source),
                       static_cast<float>(overlap) / static_cast<float>(source_size)});
    }
  }

  std::vector<Tap> taps_;
  std::vector<size_t> starts_ = {0};
};

template <class Pixel, class Scale>
Image resample(const Image& image, uint32_t width, uint32_t height, const Scale& scale,
               bool alpha_is_coverage) {
  // Clear pixels count a little, so that an area of nothing else keeps its colours.
  const auto coverage = [&](const glm::vec4& value) {
    return alpha_is_coverage ? glm::vec4(glm::vec3(value.a + 1e-6F), 1.0F) : glm::vec4(1.0F);
  };
  const AxisFilter columns(image.width, width);
  const AxisFilter rows(image.height, height);
  const auto resample_row = [&](size_t y, std::span<glm::vec4> blend, std::span<Pixel> target) {
    std::ranges::fill(blend, glm::vec4(0.0F));
    for (const Tap row : rows[y]) {
      const Pixel* const source = &pixels_of<Pixel>(image)[size_t{row.source} * image.width];
      for (size_t x = 0; x < blend.size(); ++x) {
        const glm::vec4 value = scale.load(source[x]);
        blend[x] += value * coverage(value) * row.weight;
      }
    }
    for (size_t x = 0; x < width; ++x) {
      glm::dvec4 sum(0.0);
      for (const Tap column : columns[x]) sum += blend[column.source] * column.weight;
      target[x] = scale.store(glm::vec4(sum) / coverage(sum));
    }
  };
  return build_image<Pixel>(width, height, [&](std::span<Pixel> pixels) {
    parallel_chunks(height, divide_up(pixels_per_task, width), [&](size_t begin, size_t end) {
      std::vector<glm::vec4> blend(image.width);
      for (size_t y = begin; y < end; ++y) resample_row(y, blend, pixels.subspan(y * width, width));
    });
  });
}

}  // namespace

Image resize(const Image& image, uint32_t width, uint32_t height, const MipSettings& settings) {
  validate(image);
  if (width == 0 || height == 0)
    fail(ErrorKind::usage, "an image of {}x{} has no pixels", width, height);
  if (width == image.width && height == image.height) return image;
  if (image.format == PixelFormat::rgba32f) {
    return resample<Rgba32f>(image, width, height, FloatScale(), settings.alpha_is_coverage);
  }
  const Image resized =
      resample<Rgba8>(convert_image(image, PixelFormat::rgba8, settings.color_space), width, height,
                      LightScale::of(settings.color_space), settings.alpha_is_coverage);
  return convert_image(resized, image.format, settings.color_space);
}

}  // namespace diorama
