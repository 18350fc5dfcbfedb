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

}  // namespace

Scene demo_scene() {
  demo::Workshop shop;
  const NodeId table = add_table(shop);
  const NodeId dial = add_case(shop, table);
  const std::vector<NodeId> pivots = add_solar_system(shop, dial);
  add_gear_train(shop, dial, pivots);
  add_camera(shop.scene);
  shop.scene.source = {.format = "built-in", .generator = "Diorama"};
  return std::move(shop.scene);
}

}  // namespace diorama
