#include "plan/splats/splat_plan.hpp"

namespace diorama::render {

SplatPlan plan_splats(const SplatList& list, const PlacedView& view, bool has_surfaces,
                      bool has_history) {
  const auto is_linear = [](const ShownCloud& shown) {
    return shown.cloud->source.splats.is_linear;
  };
  SplatPlan plan{.are_linear = std::ranges::all_of(list.clouds(), is_linear),
                 .meet_surfaces = has_surfaces,
                 .all_join_light = has_surfaces && has_history};
  for (const ShownCloud& shown : list.clouds()) {
    const Splats& splats = shown.cloud->source.splats;
    glm::dmat4 world_from_local{glm::dmat3(shown.world.linear)};
    world_from_local[3] = {shown.world.translation - view.position, 1};
    plan.clouds.push_back(
        {.clip_from_local = glm::dmat4(view.data.clip_from_world) * world_from_local,
         .eye = glm::inverse(world_from_local) * glm::dvec4(view.data.eye),
         .half_resolution = glm::vec2(view.size()) / 2.0F,
         .harmonic_count = static_cast<uint32_t>(splats.harmonics.size()),
         .flags = (splats.is_antialiased ? splats_antialiased : 0) |
                  (splats.is_linear && !plan.are_linear ? splats_to_encode : 0),
         .count = static_cast<uint32_t>(splats.scales.size()),
         .node_id = shown.node + 1});
  }
  return plan;
}

}  // namespace diorama::render
