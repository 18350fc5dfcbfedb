#include "native/drawing/sprite_clusters.hpp"

#include <numeric>

namespace diorama::render::native {
namespace {

constexpr uint32_t sprite_features = feature_sprite | feature_unlit | feature_blended | feature_uvs;
constexpr std::array<DrawStyle, 2> sprite_styles{
    {{.state = {sprite_features, 0, true}, .is_drawn = true, .is_layer = true},
     {.state = {sprite_features, 1U << base_color_map, true}, .is_drawn = true, .is_layer = true}}};
constexpr std::array<uint8_t, 6> quad_corners{0, 1, 2, 2, 1, 3};

}  // namespace

void SpriteClusters::add(const SpriteList& sprites, const PlacedView& view,
                         std::vector<DrawnCluster>& drawn) {
  const size_t count = sprites.sprites().size();
  positions_.resize(4 * count);
  uvs_.resize(4 * count);
  vertices_.resize(4 * count);
  std::iota(vertices_.begin(), vertices_.end(), 0U);
  clusters_.resize(count);
  objects_.resize(count);
  geometry_ = {.cluster_vertices = vertices_.data(),
               .corners = quad_corners.data(),
               .positions = Attribute(std::span<const glm::vec3>(positions_)),
               .uvs = {Attribute(std::span<const glm::vec2>(uvs_))}};

  const glm::mat3 steps = view.data.ray_from_pixel + view.data.start_from_pixel;
  const glm::mat2x3 axes(glm::normalize(glm::dvec3(steps[0])),
                         glm::normalize(glm::dvec3(steps[1])));
  for (uint32_t i = 0; i < count; ++i) {
    const SpriteData& sprite = sprites.sprites()[i];
    for (uint32_t corner = 0; corner < 4; ++corner) {
      const glm::vec2 share(corner & 1, corner >> 1);
      positions_[4 * i + corner] = axes * ((share - 0.5F) * sprite.size);
      uvs_[4 * i + corner] = sprite.first_uv + share * sprite.uv_size;
    }
    clusters_[i] = {.first_vertex = 4 * i, .vertex_count = 4, .corner_count = quad_corners.size()};
    objects_[i] = {.linear = glm::mat3(1),
                   .translation_high = sprite.position_high,
                   .translation_low = sprite.position_low,
                   .material = sprite.page,
                   .node = i,
                   .motion = UINT32_MAX};
    drawn.push_back(
        {&clusters_[i], &geometry_, &objects_[i], &sprite_styles.at(sprite.has_picture)});
  }
}

}  // namespace diorama::render::native
