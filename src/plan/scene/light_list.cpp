#include "plan/scene/light_list.hpp"

#include <cmath>
#include <utility>

#include <glm/trigonometric.hpp>

#include "diorama/srgb.hpp"
#include "plan/scene/changed_slots.hpp"

namespace diorama::render {
namespace {

LightData describe(const Light& light, const Affine& world) {
  const glm::dvec3 back(world.linear[2]);
  const glm::vec3 forward = glm::length(back) > 0 ? -glm::normalize(back) : glm::dvec3(0, 0, -1);
  LightData data{.position = {0, 0, 0, 1},
                 .intensity = light.color * light.intensity,
                 .inverse_range_squared = light.range > 0 ? 1 / (light.range * light.range) : 0,
                 .axis = glm::vec3(0),
                 .cone_offset = 1};
  if (light.type == LightType::directional) {
    data.position = {-forward, 0};
    data.inverse_range_squared = 0;
  } else if (light.type == LightType::spot) {
    const float outer = std::cos(light.outer_cone_angle);
    const float scale = 1 / std::max(1e-3F, std::cos(light.inner_cone_angle) - outer);
    data.axis = forward * scale;
    data.cone_offset = -outer * scale;
  }
  return data;
}

}  // namespace

bool LightList::update(const Scene& scene) {
  const Hierarchy& nodes = scene.nodes;
  slot_count_ = std::max(slot_count_, nodes.slot_count());
  for (const uint32_t slot : changed_slots(nodes.changes(), cursor_, slot_count_)) {
    const Node* node = nodes.find(nodes.id_at(slot));
    if (node != nullptr && node->light) {
      node_slots_.insert(slot);
    } else {
      node_slots_.erase(slot);
    }
  }

  const std::vector<PlacedLight> earlier = std::exchange(lights_, {});
  for (const uint32_t slot : node_slots_) {
    const NodeId node = nodes.id_at(slot);
    const Light* light = scene.lights.find(nodes[node].light);
    if (light == nullptr || !nodes.shown(node)) continue;
    lights_.push_back({describe(*light, nodes.world(node)), nodes.world(node).translation});
  }
  return !std::ranges::equal(std::as_bytes(std::span(earlier)), std::as_bytes(std::span(lights_)));
}

std::vector<PlacedLight> LightList::with_sun(const Options::Sun& sun) const {
  std::vector<PlacedLight> lights = lights_;
  if (sun.intensity == 0) return lights;
  const float azimuth = glm::radians(sun.azimuth);
  const float elevation = glm::radians(sun.elevation);
  const glm::vec2 level = glm::vec2(std::sin(azimuth), std::cos(azimuth)) * std::cos(elevation);
  lights.push_back({{.position = {level.x, std::sin(elevation), level.y, 0},
                     .intensity = srgb_to_linear(sun.color) * sun.intensity,
                     .cone_offset = 1}});
  return lights;
}

std::vector<LightData> relative_to(std::span<const PlacedLight> lights, const glm::dvec3& camera) {
  std::vector<LightData> relative(lights.size());
  for (size_t i = 0; i < lights.size(); ++i) {
    relative[i] = lights[i].data;
    if (relative[i].position.w != 0) relative[i].position = {lights[i].position - camera, 1};
  }
  return relative;
}

}  // namespace diorama::render
