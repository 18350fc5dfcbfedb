#include "scene/sprites.hpp"

#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "diorama/animation.hpp"

namespace diorama {
namespace {

/// 0 if it has nothing to show.
double life_of(const Scene& scene, const Sprite& sprite) {
  const Flipbook* book = scene.flipbooks.find(sprite.flipbook);
  if (book == nullptr || book->length() == 0) return 0;
  if (sprite.node && !scene.nodes.contains(sprite.node)) return 0;
  if (book->loops || !(book->frame_rate > 0)) return sprite.lifetime;
  return std::min(sprite.lifetime, book->length() / book->frame_rate);
}

double faded(double time, double length) { return length > 0 ? std::min(time / length, 1.0) : 1; }

}  // namespace

std::vector<ShownSprite> shown_sprites(const Scene& scene) {
  std::vector<ShownSprite> shown;
  for (const SpriteId id : scene.sprites.ids()) {
    const Sprite& sprite = scene.sprites[id];
    const double age = scene.time - sprite.start;
    const double life = life_of(scene, sprite);
    if (!(age >= 0 && age < life) || (sprite.node && !scene.nodes.shown(sprite.node))) continue;

    const Flipbook& book = scene.flipbooks[sprite.flipbook];
    const double passed = std::floor(age * book.frame_rate + 1e-6);
    const double count = book.length();
    const double frame = book.loops ? std::fmod(passed, count) : std::min(passed, count - 1);
    const auto number = static_cast<uint64_t>(frame > 0 ? std::min(frame, 1e15) : 0);
    const uint64_t row = number / book.grid.x;
    ShownSprite one{
        sprite.node ? scene.nodes.world(sprite.node) * sprite.position : sprite.position,
        sprite.size,
        sprite.color,
        sprite.flipbook,
        book.pages[row / book.grid.y],
        glm::vec2(number % book.grid.x, row % book.grid.y) / glm::vec2(book.grid),
        1.0F / glm::vec2(book.grid)};
    one.color.a *=
        static_cast<float>(faded(age, sprite.fade_in) * faded(life - age, sprite.fade_out));
    if (one.color.a > 0 && std::isfinite(glm::length(one.bounds().size()))) shown.push_back(one);
  }
  return shown;
}

FlipbookId add_flipbook(Scene& scene, Flipbook flipbook, std::span<const Image> images) {
  if (flipbook.grid.x == 0 || flipbook.grid.y == 0)
    fail("flipbook '{}' needs at least one column and one row", flipbook.name);
  for (const Image& image : images) {
    const std::string name = fmt::format("{} {}", flipbook.name, flipbook.pages.size());
    flipbook.pages.push_back(scene.materials.add(
        {.name = name,
         .alpha_mode = AlphaMode::blend,
         .unlit = true,
         .base_color_map = {scene.textures.add({.name = name, .levels = {image}}),
                            {.wrap_u = Wrap::clamp_to_edge, .wrap_v = Wrap::clamp_to_edge}}}));
  }
  return scene.flipbooks.add(std::move(flipbook));
}

void erase_expired_sprites(Scene& scene) {
  for (const SpriteId id : scene.sprites.ids()) {
    const double life = life_of(scene, scene.sprites[id]);
    if (life == 0 || scene.time >= scene.sprites[id].start + life) scene.sprites.erase(id);
  }
}

}  // namespace diorama
