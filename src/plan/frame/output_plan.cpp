#include "plan/frame/output_plan.hpp"

#include "diorama/srgb.hpp"

namespace diorama::render {

static_assert(static_cast<uint32_t>(ToneMapping::none) == curve_none);

TonePlan plan_tones(const Options& options, PixelFormat format) {
  const bool stays_linear =
      format == PixelFormat::rgba32f || options.debug.view > DebugView::base_color;
  const bool has_color = options.background.mode == BackgroundMode::color;
  return {stays_linear ? curve_linear_output : static_cast<uint32_t>(options.tone.mapping),
          has_color ? glm::vec4(srgb_to_linear(options.background.color), 1) : glm::vec4(0),
          std::exp2(options.tone.exposure)};
}

float EarlierExposure::share(const Options::Tone& options) const {
  if (!(options.adaptation_time > 0)) return 0;
  return static_cast<float>(std::exp(-seconds_ago / options.adaptation_time));
}

std::optional<GridData> plan_grid(const PlacedView& view, double height) {
  const glm::dvec3 origin = glm::dvec3(0, height, 0) - view.position;
  const glm::dvec2 pixel = view.data.pixel_size;
  // The finest cells fade out as they shrink to a hundredth of the picture, seen from above.
  const double least = (pixel.x + pixel.y * std::abs(origin.y)) * view.data.resolution.y / 100;
  if (!std::isnormal(least)) return std::nullopt;
  const double decades = std::ceil(std::log10(least));
  const double cell = std::pow(10.0, decades);
  return GridData{origin, static_cast<float>(cell),
                  glm::mod(glm::dvec2(-origin.x, -origin.z) / cell, 100.0),
                  static_cast<float>(decades - std::log10(least))};
}

glm::vec4 premultiplied_linear(const glm::vec4& color) {
  return glm::vec4(srgb_to_linear(glm::vec3(color)), 1) * color.a;
}

}  // namespace diorama::render
