#include "plan/scene/sprite_list.hpp"

#include "plan/view/placed_view.hpp"
#include "scene/sprites.hpp"

namespace diorama::render {

bool SpriteList::update(const Scene& scene, const MaterialStore& materials) {
  std::vector<SpriteData> shown;
  std::vector<uint32_t> flipbooks;
  bounds_ = {};
  for (const ShownSprite& sprite : shown_sprites(scene)) {
    const MaterialTraits& page = materials.traits(sprite.page);
    const SplitPosition position(sprite.position);
    shown.push_back({sprite.color, position.high, page.index, position.low,
                     page.maps >> base_color_map & 1, sprite.size, sprite.first_uv,
                     sprite.uv_size});
    flipbooks.push_back(sprite.flipbook.slot);
    bounds_.include(sprite.bounds());
  }
  pages_.clear();
  for (const uint32_t slot : distinct(std::move(flipbooks))) {
    for (const MaterialId page : scene.flipbooks[scene.flipbooks.id_at(slot)].pages)
      pages_.push_back(materials.traits(page).index);
  }

  if (std::ranges::equal(std::as_bytes(std::span(shown)), std::as_bytes(sprites_.elements())))
    return false;
  sprites_.clear(shown.size());
  sprites_.grow(shown.size());
  for (size_t i = 0; i < shown.size(); ++i) sprites_.edit(i) = shown[i];
  sprites_.publish();
  return true;
}

void SpriteList::demand(std::span<float> pixels_per_uv) const {
  for (const uint32_t page : pages_) {
    if (page < pixels_per_uv.size()) pixels_per_uv[page] = std::numeric_limits<float>::max();
  }
}

}  // namespace diorama::render
