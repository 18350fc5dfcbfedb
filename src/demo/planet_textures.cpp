#include "demo/paint.hpp"
#include "demo/shapes.hpp"
#include "demo/textures.hpp"

namespace diorama::demo {
namespace {

/// Paints by direction from the centre, which leaves no seam and no pinch at the poles.
template <class ColorTowards>
Image paint_globe(uint32_t width, const ColorTowards& color_towards) {
  return paint(width, width / 2, [&](glm::vec2 uv) {
    return color_towards(polar(std::sin(pi * uv.y), 2 * pi * uv.x, std::cos(pi * uv.y)));
  });
}

}  // namespace

Image paint_rocky_world(const Palette& palette) {
  return paint_globe(128, [&](const glm::vec3& direction) {
    return gradient(palette, 0.5F + fractal_noise(direction * 2.6F, 4));
  });
}

Image paint_living_world(const Palette& land) {
  constexpr std::array sea = {rgb(0x2A8CB8), rgb(0x124E9A), rgb(0x0C3478)};
  return paint_globe(256, [&](const glm::vec3& direction) {
    const float height = fractal_noise(direction * 2.1F + 7.0F, 5) - 0.05F;
    const glm::vec4 ground =
        height > 0 ? gradient(land, 2.6F * height) : gradient(sea, -5 * height);
    const float ice = glm::smoothstep(0.9F, 0.93F, std::abs(direction.y) + 0.2F * height);
    const float cloud =
        glm::smoothstep(0.15F, 0.5F, fractal_noise(direction * glm::vec3(3, 7, 3), 3));
    return glm::mix(ground, rgb(0xF4F6F8), std::max(ice, 0.85F * cloud));
  });
}

Image paint_banded_world(const Palette& palette) {
  return paint_globe(256, [&](const glm::vec3& direction) {
    const float latitude = direction.y + 0.05F * fractal_noise(direction * glm::vec3(6, 9, 6), 2);
    const float belts = std::sin(latitude * 13.0F) * (1.0F - latitude * latitude);
    return gradient(palette, 0.55F + 0.32F * belts + 0.25F * noise({0.0F, latitude * 19.0F, 0.0F}));
  });
}

Image paint_sun() {
  constexpr Palette fire = {rgb(0xE86A00), rgb(0xFFA000), rgb(0xFFCC20), rgb(0xFFF090)};
  return paint_globe(256, [&](const glm::vec3& direction) {
    return gradient(fire, 0.55F + 0.7F * fractal_noise(direction * 8.0F, 3));
  });
}

Image paint_rings() {
  constexpr std::array ice = {rgb(0x8A7350), rgb(0xCDB184), rgb(0xF0DFB8)};
  return paint(4, 128, [&](glm::vec2 uv) {
    const float bands = fractal_noise({0.0F, uv.y * 14.0F, 0.0F}, 3);
    const float division = glm::smoothstep(0.02F, 0.045F, std::abs(uv.y - 0.68F));
    const float density = glm::smoothstep(-0.15F, 0.3F, uv.y) * (0.88F + 0.12F * bands);
    return glm::vec4(glm::vec3(gradient(ice, 0.55F + bands)), density * division);
  });
}

}  // namespace diorama::demo
