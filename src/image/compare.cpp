#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/pixels.hpp"

namespace diorama {

ImageDifference compare_images(const Image& a, const Image& b) {
  if (a.width != b.width || a.height != b.height)
    fail(ErrorKind::usage, "cannot compare {}x{} pixels with {}x{}", a.width, a.height, b.width,
         b.height);
  const Image first = convert_image(a, PixelFormat::rgba8, ColorSpace::srgb);
  const Image second = convert_image(b, PixelFormat::rgba8, ColorSpace::srgb);
  double sum = 0;
  const auto difference = [&](const glm::vec4& x, const glm::vec4& y) {
    // Whichever of black and white shows it better, so that alpha counts and hidden colour does
    // not.
    const glm::vec3 over_black = (glm::vec3(x) * x.a - glm::vec3(y) * y.a) / 255.0F;
    const glm::vec3 levels = glm::max(glm::abs(over_black), glm::abs(over_black + y.a - x.a));
    sum += glm::dot(levels, levels);
    return Rgba8(glm::min(4.0F * levels, 255.0F), 255);
  };
  const Image picture = build_image<Rgba8>(a.width, a.height, [&](std::span<Rgba8> pixels) {
    std::ranges::transform(pixels_of<Rgba8>(first), pixels_of<Rgba8>(second), pixels.begin(),
                           difference);
  });
  return {std::sqrt(sum / std::max(3.0 * a.width * a.height, 1.0)), picture};
}

}  // namespace diorama
