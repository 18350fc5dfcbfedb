#include "plan/scene/traced_objects.hpp"

namespace diorama::render {

std::vector<uint32_t> list_faces(const SceneMirror& scene) {
  std::vector<uint32_t> objects;
  objects.reserve(scene.objects().object_count());
  for (uint32_t object = 0; object < scene.objects().objects().size(); ++object) {
    if (scene.objects().contains(object) && !scene.objects().box_of(object).empty() &&
        scene.part_of(object).state.has_faces()) {
      objects.push_back(object);
    }
  }
  return objects;
}

std::vector<uint32_t> in_order_of_nodes(std::vector<uint32_t> objects, const SceneMirror& scene) {
  std::ranges::sort(objects, {}, [&](uint32_t object) {
    return std::pair(scene.objects().objects()[object].node, &scene.part_of(object));
  });
  return objects;
}

std::optional<glm::dmat3> invertible(glm::dmat3 linear) {
  for (glm::length_t axis = 0; axis < 3; ++axis) {
    const glm::dvec3 across = glm::cross(linear[(axis + 1) % 3], linear[(axis + 2) % 3]);
    if (linear[axis] == glm::dvec3(0))
      linear[axis] = across * (1e-5 / std::sqrt(glm::length(across)));
  }
  if (!std::isnormal(static_cast<float>(glm::determinant(linear)))) return std::nullopt;
  return linear;
}

double emitted_power(const SceneMirror& scene, uint32_t object, double area) {
  const ObjectData& data = scene.objects().objects()[object];
  const double power = glm::length(glm::dvec3(scene.materials()[data.material].emissive)) * area *
                       data.scale * data.scale;
  return scene.part_of(object).state.has(feature_emissive) && std::isnormal(power) ? power : 0;
}

bool has_strayed(const glm::dvec3& origin, const glm::dvec3& camera, const Box& bounds) {
  constexpr double farthest = 256;
  return glm::distance(origin, camera) > std::min(farthest, 4 * glm::length(bounds.size()));
}

}  // namespace diorama::render
