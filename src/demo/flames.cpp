// The sun's corona and the glints on the glass are flipbooks.

#include <cmath>

#include "demo/paint.hpp"
#include "demo/shapes.hpp"
#include "demo/workshop.hpp"
#include "diorama/animation.hpp"

namespace diorama::demo {
namespace {

/// `phase` runs from 0 to 1, and `point` from -1 to 1 each way.
glm::vec4 corona_at(const glm::vec2& point, float phase) {
  constexpr float limb = 0.55F;
  constexpr std::array heat = {rgb(0xE8400C), rgb(0xFF8A1E), rgb(0xFFD468)};
  const float height = std::max(glm::length(point) - limb, 0.0F) / (1 - limb);
  const glm::vec2 around = point / std::max(glm::length(point), 1e-3F);
  const auto tongues = [&](float time) {
    return fractal_noise({around * 5.0F, 1.2F * height - 2 * time}, 3);
  };
  const float reach = 0.6F + 0.6F * glm::mix(tongues(phase), tongues(phase - 1), phase);
  const float fire = std::pow(std::max(1 - height / std::clamp(reach, 0.1F, 1.0F), 0.0F), 1.5F);
  return {glm::vec3(gradient(heat, fire)), 0.9F * fire};
}

glm::vec4 glint_at(const glm::vec2& point, float phase) {
  const glm::vec2 turned = glm::abs(
      glm::mat2(std::cos(phase), std::sin(phase), -std::sin(phase), std::cos(phase)) * point);
  const float star = std::sqrt(turned.x) + std::sqrt(turned.y);
  return {1.0F, 0.97F, 0.88F, std::clamp(1.8F * (1 - star), 0.0F, 1.0F)};
}

/// Paints its frames as one atlas.
FlipbookId add_painted(Scene& scene, Flipbook flipbook, uint32_t cell_size,
                       glm::vec4 (*color_at)(const glm::vec2& point, float phase)) {
  const glm::vec2 grid = flipbook.grid;
  const glm::uvec2 size = flipbook.grid * cell_size;
  const Image atlas = paint(size.x, size.y, [&](const glm::vec2& uv) {
    const glm::vec2 cell = glm::floor(uv * grid);
    return color_at(2.0F * glm::fract(uv * grid) - 1.0F,
                    (cell.x + cell.y * grid.x) / (grid.x * grid.y));
  });
  return add_flipbook(scene, std::move(flipbook), {&atlas, 1});
}

}  // namespace

void add_corona(Workshop& shop, NodeId sun, float radius) {
  const FlipbookId flames =
      add_painted(shop.scene, {.name = "Corona", .grid = {6, 4}, .frame_rate = 12, .loops = true},
                  128, corona_at);
  shop.scene.sprites.add({.flipbook = flames, .node = sun, .size = glm::vec2(3.5F * radius)});
}

void add_glints(Workshop& shop, NodeId ball, float radius) {
  const FlipbookId star =
      add_painted(shop.scene, {.name = "Glint", .grid = {4, 4}, .frame_rate = 20}, 48, glint_at);
  for (uint32_t i = 0; i < 5; ++i) {
    const glm::vec3 side(scatter(2 * i), 1, 0.6F + 0.4F * scatter(2 * i + 1));
    shop.scene.sprites.add({.flipbook = star,
                            .node = ball,
                            .position = 1.1F * radius * glm::normalize(side),
                            .size = glm::vec2(radius),
                            .color = {3, 3, 3, 1},
                            .start = 0.6 + 1.5 * i,
                            .fade_in = 0.3F,
                            .fade_out = 0.4F});
  }
}

}  // namespace diorama::demo
