#include "demo/paint.hpp"
#include "demo/textures.hpp"

namespace diorama::demo {
namespace {

/// 0 in the dark late wood of a growth ring, up to 1 in the palest early wood.
float grain(const glm::vec2& uv) {
  // A board is a slice through nested cones, which shows as arches along its middle.
  constexpr float boards = 5.0F;
  const float board = std::floor(uv.y * boards);
  const float across = uv.y * boards - board - 0.5F;
  const float wander = fractal_noise({uv.x * 4.0F, uv.y * 14.0F, board * 3.0F}, 2);
  const float years = 15.0F * std::sqrt(across * across + 0.012F) + 3.0F * uv.x + 2.2F * wander;
  const float season = glm::fract(years);
  const float ring = std::min(season * 5.0F, (1.0F - season) * 1.25F);
  const float pores = noise({uv.x * 26.0F, uv.y * 520.0F, 0.0F});
  return std::clamp(0.33F + 0.32F * ring + 0.13F * pores + 0.28F * wander, 0.0F, 1.0F);
}

}  // namespace

SurfaceMaps paint_table_top(float covered) {
  // The grain changes slowly along its length, so few texels are needed that way.
  constexpr uint32_t width = 256;
  constexpr uint32_t height = 1024;
  constexpr Palette walnut = {rgb(0x2A130A), rgb(0x4E2612), rgb(0x74401E), rgb(0x96602F)};
  const Image relief = paint(width, height, [](glm::vec2 uv) { return glm::vec4(grain(uv)); });
  const auto color_at = [&](uint32_t x, uint32_t y) {
    return gradient(walnut, static_cast<float>(pixels_of<Rgba8>(relief)[y * width + x].r) / 255);
  };
  const auto finish_at = [&](glm::vec2 uv) {
    const float radius = 2 * glm::length(uv - 0.5F);
    const float open_sky = glm::smoothstep(covered - 0.1F, covered + 0.14F, radius);
    return glm::vec4(glm::mix(0.1F, 1.0F, open_sky), 0.22F, 0.0F, 1.0F);
  };
  return {paint_pixels(width, height, color_at), normal_map(relief, 0.25F),
          paint(128, 128, finish_at)};
}

}  // namespace diorama::demo
