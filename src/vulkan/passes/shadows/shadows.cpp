#include "vulkan/passes/shadows/shadows.hpp"

#include "vulkan/drawing/side_view.hpp"

namespace diorama::render::vulkan {

FrameShadows add_shadows(const Frame& frame) {
  return frame.lasting.get<ShadowMaps>().add(frame, frame.plan.light.shadow_views);
}

FrameShadows ShadowMaps::add(const Frame& frame, std::span<const ShadowView> views) {
  const Plan& plan = frame.plan;
  if (std::exchange(side_overflow_, frame.side_overflow) != frame.side_overflow) maps_.clear();
  FrameShadows shadows;
  std::vector<ShadowMapData> described;
  std::vector<Map> kept;
  for (const ShadowView& view : views) {
    Map& map = kept.emplace_back(take_map(frame.context, view));
    shadows.images.push_back(frame.graph.import_image("shadow map", map.image));
    if (plan.scene.has_changed_within(map.drawn.placed.data.frustum, map.checked)) {
      const Purpose purpose =
          view.has_two_sided_casters() ? Purpose::shadow_of_both_sides : Purpose::shadow;
      add_side_view(frame, "shadow casters",
                    side_view(frame, add_view(frame.graph, view.placed), purpose),
                    {shadows.images.back()});
      map.drawn = view;
      ++frame.shadow_maps_drawn;
    }
    map.checked = plan.revisions.latest();
    described.push_back(
        describe_map(map.drawn.placed, plan.view.position, view.reach, map.entry->index));
  }
  maps_ = std::move(kept);
  shadows.maps = frame.add_array("shadow maps", described);
  return shadows;
}

/// The map that shows `view` already, or else a new one.
ShadowMaps::Map ShadowMaps::take_map(gpu::Context& context, const ShadowView& view) {
  const auto same = std::ranges::find_if(
      maps_, [&](const Map& map) { return map.image && map.drawn.shows_the_same_as(view); });
  if (same != maps_.end()) return std::exchange(*same, {});

  Map map{.image = context.resources.create_image(
              "a shadow map",
              {.format = VK_FORMAT_D32_SFLOAT,
               .width = view.placed.size().x,
               .height = view.placed.size().y,
               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT})};
  map.entry = context.textures.add(
      map.image->view, context.resources.sampler({VK_FILTER_NEAREST, VK_FILTER_NEAREST}),
      gpu::attachments_binding);
  return map;
}

}  // namespace diorama::render::vulkan
