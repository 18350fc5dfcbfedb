#include "render/passes/shadows/shadows.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "render/passes/surfaces/side_view.hpp"

namespace diorama::render {
namespace {

/// Directional lights come first, and then the others by how bright they are from the camera. A
/// light whose range misses the view needs no map.
std::vector<PlacedLight*> choose_lights(std::span<PlacedLight> lights, const FrameView& view,
                                        size_t most) {
  std::vector<PlacedLight*> chosen;
  for (PlacedLight& light : lights) {
    const double range = 1 / std::sqrt(light.data.inverse_range_squared);
    const auto reaches = [&](const glm::dvec4& plane) {
      return glm::dot(plane, {light.position, 1}) >= -range;
    };
    if (light.data.intensity != glm::vec3(0) &&
        std::ranges::all_of(view.data.frustum.planes, reaches))
      chosen.push_back(&light);
  }
  std::ranges::stable_sort(chosen, std::greater(), [&](const PlacedLight* light) {
    const double distance =
        light->data.position.w == 0 ? 1 : glm::distance(light->position, view.position);
    return std::pair(light->data.position.w == 0,
                     glm::length(light->data.intensity) / (distance * distance + 1e-9));
  });
  chosen.resize(std::min(chosen.size(), most));
  return chosen;
}

void add_casters(graph::Graph& graph, CullingInputs inputs, const FrameView& view,
                 graph::ImageRef image) {
  inputs.view = view;
  inputs.pyramid.reset();
  // A lamp may sit inside its bulb, whose back faces must not block it. The sun has no inside.
  inputs.purpose = view.data.eye.w == 0 ? Purpose::shadow_of_both_sides : Purpose::shadow;
  add_side_view(graph, "shadow casters", inputs, {image});
}

ShadowMapData describe_map(const ViewData& data, const glm::dvec3& camera_from_light, float reach,
                           uint32_t entry) {
  return {glm::translate(glm::dmat4(data.clip_from_world), camera_from_light), data.pixel_size,
          reach, entry, static_cast<float>(data.resolution.x)};
}

}  // namespace

FrameShadows ShadowMaps::add(graph::Graph& graph, const CullingInputs& camera,
                             std::span<PlacedLight> lights) {
  const Options::Shadows& options = camera.options.shadows;
  const Box& bounds = camera.scene.bounds;
  const bool has_casters =
      options.enabled && std::isnormal(glm::length(bounds.size())) &&
      camera.scene.has_objects([](const DrawState& state) { return state.casts_shadows(); });
  if (std::exchange(lod_error_, camera.options.lod.error) != lod_error_) forget();

  FrameShadows shadows;
  std::vector<Map> kept;
  for (PlacedLight* light : choose_lights(lights, camera.view, has_casters ? options.lights : 0)) {
    light->data.first_shadow = static_cast<uint32_t>(shadows.maps.size());
    const uint32_t size = shadow_map_size(*light, options);
    for (const auto& [view, reach] : shadow_views(*light, camera.view, bounds, options)) {
      Map& map = kept.emplace_back(take_map(view, size));
      shadows.images.push_back(graph.import_image("shadow map", map.image));
      if (!std::exchange(map.is_current, true)) {
        const FrameView drawn = add_view(graph, view, glm::uvec2(size), bounds);
        add_casters(graph, camera, drawn, shadows.images.back());
        map.data = drawn.data;
        ++redrawn_;
      }
      shadows.maps.push_back(
          describe_map(map.data, camera.view.position - view.position, reach, map.entry->index));
      shadows.frusta.push_back(map.data.frustum);
      ++light->data.shadow_count;
    }
  }
  maps_ = std::move(kept);
  return shadows;
}

/// The map that shows `view` already, or else a new one.
ShadowMaps::Map ShadowMaps::take_map(const View& view, uint32_t size) {
  const auto same = std::ranges::find_if(maps_, [&](const Map& map) {
    return map.image && map.image->desc.width == size && map.view.position == view.position &&
           map.view.orientation == view.orientation && map.view.camera == view.camera;
  });
  if (same != maps_.end()) return std::exchange(*same, {});

  Map map{.image = context_.resources.create_image(
              "a shadow map",
              {.format = VK_FORMAT_D32_SFLOAT,
               .width = size,
               .height = size,
               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT}),
          .view = view};
  map.entry = context_.textures.add(
      map.image->view, context_.resources.sampler({VK_FILTER_NEAREST, VK_FILTER_NEAREST}),
      gpu::attachments_binding);
  return map;
}

void ShadowMaps::note_change(const Box& box) {
  if (box.empty()) return;
  for (Map& map : maps_) {
    // Only the sides count: a change may move the near and far planes, which fit the scene.
    const auto meets = [&](const glm::dvec4& plane) {
      const glm::dvec3 normal(plane);
      return !(glm::dot(normal, box.center()) + glm::dot(glm::abs(normal), box.size()) / 2 +
                   plane.w <
               0);
    };
    if (std::ranges::all_of(std::span(map.data.frustum.planes).first(4), meets))
      map.is_current = false;
  }
}

}  // namespace diorama::render
