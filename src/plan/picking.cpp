#include "plan/picking.hpp"

#include <climits>

namespace diorama::render {
namespace {

/// Points, lines and thin things are found this many pixels away.
constexpr int pick_reach = 4;
constexpr int pick_size = 2 * pick_reach + 1;

}  // namespace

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
          .options = shot.options,
          .labels = {Label::material_ids}};
}

std::optional<Hit> nearest_hit(const Scene& scene, const Shot& shot, const PixelData& found) {
  std::optional<Hit> hit;
  int nearest = INT_MAX;
  for (int index = 0; index < pick_size * pick_size; ++index) {
    const glm::ivec2 offset = glm::ivec2(index % pick_size, index / pick_size) - pick_reach;
    const int apart = offset.x * offset.x + offset.y * offset.y;
    if (found.ids[index] == 0 || apart >= nearest) continue;
    nearest = apart;
    const Ray ray = ray_through(shot.view.value(), glm::uvec2(pick_size),
                                glm::vec2(offset + pick_reach) + 0.5F);
    hit = {scene.nodes.id_at(found.ids[index] - 1),
           scene.materials.id_at(found.material_ids[index] - 1),
           ray.start + ray.direction * double{found.depths[index]}, found.normals[index]};
  }
  return hit;
}

}  // namespace diorama::render
