#include "diorama/demo.hpp"

#include <glm/gtc/quaternion.hpp>

#include "demo/shapes.hpp"
#include "demo/workshop.hpp"

namespace diorama {
namespace {

void add_camera(Scene& scene) {
  constexpr glm::vec3 eye(0.44F, 0.79F, 1.07F);
  constexpr glm::vec3 target(-0.01F, 0.265F, 0.0F);
  const CameraId camera = scene.cameras.add(
      {.name = "Portrait", .vertical_angle = 30 * demo::degree, .aspect_ratio = 16.0F / 9});
  scene.nodes.add({.name = "Camera", .camera = camera},
                  {eye, glm::quatLookAt(glm::normalize(target - eye), glm::vec3(0, 1, 0))});
}

void add_window_light(Scene& scene) {
  const LightId light = scene.lights.add({.name = "Window",
                                          .type = LightType::directional,
                                          .color = {1.0F, 0.95F, 0.86F},
                                          .intensity = 2.0F});
  scene.nodes.add({.name = "Window", .light = light},
                  {.rotation = glm::quatLookAt(glm::normalize(glm::vec3(0.55F, -0.8F, -0.1F)),
                                               glm::vec3(0, 1, 0))});
}

void add_marbles(demo::Workshop& shop, NodeId table_top) {
  const auto add = [&](const std::string& name, float radius, float angle, const glm::vec3& tint) {
    const MaterialId glass = shop.scene.materials.add({.name = name,
                                                       .metallic = 0,
                                                       .roughness = 0.02F,
                                                       .transmission = {.strength = 1},
                                                       .volume = {.thickness = 1.5F * radius,
                                                                  .attenuation_distance = radius,
                                                                  .attenuation_color = tint,
                                                                  .dispersion = 0.5F}});
    return shop.add_part(
        table_top, name,
        demo::at(demo::polar(0.34F, angle * demo::degree) + glm::vec3(0, radius, 0)),
        {{glass, {demo::sphere(radius, 48)}}});
  };
  add_glints(shop, add("Crystal ball", 0.04F, -112, {0.93F, 0.98F, 1.0F}), 0.04F);
  add("Green marble", 0.022F, -97, {0.45F, 0.92F, 0.6F});
}

}  // namespace

Scene demo_scene() {
  demo::Workshop shop;
  const NodeId table = add_table(shop);
  const NodeId dial = add_case(shop, table);
  const std::vector<NodeId> pivots = add_solar_system(shop, dial);
  add_gear_train(shop, dial, pivots);
  add_marbles(shop, table);
  add_window_light(shop.scene);
  add_camera(shop.scene);
  shop.scene.source = {.format = "built-in", .generator = "Diorama"};
  return std::move(shop.scene);
}

}  // namespace diorama
