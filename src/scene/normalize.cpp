#include <cmath>

#include "diorama/data_set.hpp"

namespace diorama {
namespace {

/// The lengths that are in metres, which no node's scale reaches.
void scale_lengths(Scene& scene, float scale) {
  for (const LightId id : scene.lights.ids()) {
    Light& light = scene.lights.edit(id);
    light.range *= scale;
    if (light.type != LightType::directional) light.intensity *= scale * scale;
  }
  for (const CameraId id : scene.cameras.ids()) {
    Camera& camera = scene.cameras.edit(id);
    for (float* length : {&camera.height, &camera.near, &camera.far}) *length *= scale;
  }
  for (const MaterialId id : scene.materials.ids())
    scene.materials.edit(id).volume.attenuation_distance *= scale;
  for (const SpriteId id : scene.sprites.ids()) scene.sprites.edit(id).size *= scale;
}

}  // namespace

Normalization normalize_scene(Scene& scene) {
  const Box box = bounds(scene);
  if (box.empty()) return {};
  const glm::dvec3 size = box.size();
  const auto exact = static_cast<float>(1 / std::max({size.x, size.y, size.z}));
  const float scale = std::isnormal(exact) ? exact : 1.0F;
  const Normalization result{scale, 0.0 - box.center() * double{scale}};

  const std::vector<NodeId> roots = scene.nodes.roots();
  const NodeId top = scene.nodes.add(
      {"Normalized"}, {.translation = result.translation, .scale = glm::vec3(scale)});
  for (const NodeId root : roots) scene.nodes.reparent(root, top);
  for (const SpriteId id : scene.sprites.ids()) {
    if (!scene.sprites[id].node) scene.sprites.edit(id).node = top;
  }
  scale_lengths(scene, scale);
  return result;
}

}  // namespace diorama
