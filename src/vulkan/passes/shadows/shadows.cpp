#include "vulkan/passes/shadows/shadows.hpp"

#include "vulkan/drawing/side_view.hpp"

namespace diorama::render::vulkan {

FrameShadows add_shadows(const Frame& frame) {
  return frame.lasting.get<ShadowMaps>().add(frame, frame.plan.light.shadow_views);
}

FrameShadows ShadowMaps::add(const Frame& frame, std::span<const ShadowView> views) {
  if (std::exchange(side_overflow_, frame.side_overflow) != frame.side_overflow) cache_ = {};
  FrameShadows shadows;
  std::vector<ShadowMapData> described;
  for (auto& [texels, view, must_be_drawn] : cache_.update(frame.plan, views)) {
    if (!texels.image) texels = make_texels(frame.context, view.placed.size());
    shadows.images.push_back(frame.graph.import_image("shadow map", texels.image));
    described.push_back(describe_map(view, frame.plan.view.position, texels.entry->index));
    if (!must_be_drawn) continue;
    const Purpose purpose =
        view.has_two_sided_casters() ? Purpose::shadow_of_both_sides : Purpose::shadow;
    add_side_view(frame, "shadow casters",
                  side_view(frame, add_view(frame.graph, view.placed), purpose),
                  {shadows.images.back()});
    ++frame.shadow_maps_drawn;
  }
  shadows.maps = frame.add_array("shadow maps", described);
  return shadows;
}

ShadowMaps::Texels ShadowMaps::make_texels(gpu::Context& context, glm::uvec2 size) {
  Texels texels{context.resources.create_image(
      "a shadow map",
      {.format = VK_FORMAT_D32_SFLOAT,
       .width = size.x,
       .height = size.y,
       .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT})};
  texels.entry = context.textures.add(
      texels.image->view, context.resources.sampler({VK_FILTER_NEAREST, VK_FILTER_NEAREST}),
      gpu::attachments_binding);
  return texels;
}

}  // namespace diorama::render::vulkan
