#include "plan/picking.hpp"

#include <climits>

namespace diorama::render {
namespace {

/// Points, lines and thin things are found this many pixels away.
constexpr int pick_reach = 4;
constexpr int pick_size = 2 * pick_reach + 1;

}  // namespace

PixelData to_pixel_data(glm::uvec2 size, std::span<const glm::vec4> geometry,
                        std::span<const glm::uvec2> ids) {
  const auto part = [](const auto& texels, const auto& take) {
    return SharedArray<decltype(take(texels[0]))>::build(
        texels.size(), [&](auto out) { std::ranges::transform(texels, out.begin(), take); });
  };
  return {size.x, size.y, part(geometry, [](const glm::vec4& texel) { return texel.w; }),
          part(geometry, [](const glm::vec4& texel) { return glm::vec3(texel); }),
          part(ids, [](const glm::uvec2& texel) { return texel.x; })};
}

Shot shot_around(const Shot& shot, glm::vec2 pixel) {
  const View& view = shot.view.value();
  const auto [start, direction] = ray_through(view, {shot.width, shot.height}, pixel);
  Camera lens = view.camera;
  const float share = static_cast<float>(pick_size) / static_cast<float>(shot.height);
  lens.height *= share;
  lens.vertical_angle = 2 * std::atan(std::tan(lens.vertical_angle / 2) * share);
  return {.width = pick_size,
          .height = pick_size,
          .view = View{start, look_at(glm::dvec3(0), direction, view.up()).orientation, lens},
          .options = shot.options};
}

std::optional<Hit> nearest_hit(const Scene& scene, const Shot& shot, const SurfaceSamples& found) {
  std::optional<Hit> hit;
  int nearest = INT_MAX;
  for (int index = 0; index < pick_size * pick_size; ++index) {
    const glm::ivec2 offset = glm::ivec2(index % pick_size, index / pick_size) - pick_reach;
    const int apart = offset.x * offset.x + offset.y * offset.y;
    const glm::uvec2 ids = found.ids[index];
    if (ids.x == 0 || apart >= nearest) continue;
    nearest = apart;
    const glm::vec4 geometry = found.geometry[index];
    const Ray ray = ray_through(shot.view.value(), glm::uvec2(pick_size),
                                glm::vec2(offset + pick_reach) + 0.5F);
    hit = {scene.nodes.id_at(ids.x - 1), scene.materials.id_at(ids.y - 1),
           ray.start + ray.direction * double{geometry.w}, geometry};
  }
  return hit;
}

}  // namespace diorama::render
