#pragma once

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

#include "diorama/animation.hpp"
#include "support/shapes.hpp"

namespace diorama::test {

/// A skinned tube of radius 0.2 from y = -0.8 to 0.8, with a chain of joints up its middle. Each
/// vertex blends the two joints that it lies between.
struct Limb {
  Limb(Scene& scene, uint32_t joint_count, MaterialId material = {})
      : root(scene.nodes.add({.name = "limb"})) {
    const float spacing = 1.6F / static_cast<float>(joint_count - 1);
    std::vector<glm::mat4> inverse_binds;
    for (uint32_t i = 0; i < joint_count; ++i) {
      joints.push_back(
          scene.nodes.add({}, {{0, i == 0 ? -0.8 : spacing, 0}}, i == 0 ? root : joints.back()));
      inverse_binds.push_back(
          glm::translate(glm::mat4(1), {0, 0.8F - spacing * static_cast<float>(i), 0}));
    }
    Primitive tube = sheet(24, 16, [](const glm::vec2& uv) {
      const float angle = 2 * std::numbers::pi_v<float> * uv.x;
      return glm::vec3(0.2F * std::sin(angle), 1.6F * uv.y - 0.8F, 0.2F * std::cos(angle));
    });
    std::vector<glm::vec3> normals;
    std::vector<glm::uvec4> numbers;
    std::vector<glm::vec4> weights;
    for (const glm::vec3& position : tube.positions) {
      const float along = std::clamp((position.y + 0.8F) / spacing, 0.0F, joint_count - 1.0001F);
      normals.emplace_back(5 * position.x, 0, 5 * position.z);
      numbers.emplace_back(along, along + 1, 0, 0);
      weights.emplace_back(1 - glm::fract(along), glm::fract(along), 0, 0);
    }
    tube.normals = normals;
    tube.bindings = {{numbers, weights}};
    tube.material = material;
    mesh = scene.meshes.add({"tube", {tube}});
    skin = scene.skins.add({"chain", joints, inverse_binds});
    node = scene.nodes.add({.name = "tube", .mesh = mesh, .skin = skin}, {}, root);
  }

  NodeId root;
  std::vector<NodeId> joints;
  MeshId mesh;
  SkinId skin;
  NodeId node;
};

inline void turn(Scene& scene, NodeId node, float angle, const glm::vec3& axis = {0, 0, 1}) {
  Transform local = scene.nodes.local(node);
  local.rotation = glm::angleAxis(angle, axis);
  scene.nodes.set_local(node, local);
}

}  // namespace diorama::test
