#include "scene/deformation.hpp"

#include <algorithm>
#include <cmath>

#include <glm/matrix.hpp>

namespace diorama {
namespace {

glm::vec3 unit_or(const glm::vec3& direction, const glm::vec3& fallback) {
  return std::isnormal(glm::length(direction)) ? glm::normalize(direction) : fallback;
}

template <class Element, class Offset>
void morph(SharedArray<Element>& attribute, std::span<const MorphTarget> targets,
           SharedArray<Offset> MorphTarget::* member, std::span<const float> weights) {
  if (attribute.empty() || targets.empty()) return;
  std::vector<Element> moved(attribute.begin(), attribute.end());
  for (size_t target = 0; target < std::min(targets.size(), weights.size()); ++target) {
    const SharedArray<Offset>& offsets = targets[target].*member;
    if (weights[target] == 0) continue;
    for (size_t i = 0; i < std::min(offsets.size(), moved.size()); ++i) {
      for (glm::length_t axis = 0; axis < Offset::length(); ++axis)
        moved[i][axis] += offsets[i][axis] * weights[target];
    }
  }
  attribute = std::move(moved);
}

/// Each vertex's weighted mean of its joints.
std::vector<glm::mat4x3> blend_joints(const Primitive& primitive, const SkinPose& pose,
                                      size_t joint_count) {
  std::vector<glm::mat4x3> joints;
  for (uint32_t number = 0; number <= joint_count; ++number) {
    const auto [linear, translation] = pose.joint(number);
    joints.emplace_back(linear[0], linear[1], linear[2], translation);
  }
  std::vector blends(primitive.positions.size(), glm::mat4x3(0));
  std::vector<Influence> influences;
  for (size_t vertex = 0; vertex < blends.size(); ++vertex) {
    find_influences(primitive, vertex, influences);
    for (const auto& [joint, weight] : influences)
      blends[vertex] += joints[std::min<size_t>(joint, joint_count)] * weight;
  }
  return blends;
}

/// `matrices` has one for each vertex, or none to only normalise directions.
void bend(Primitive& primitive, std::span<const glm::mat4x3> matrices) {
  const auto transform = [&]<class T>(SharedArray<T>& array, const auto& function) {
    array = SharedArray<T>::build(array.size(), [&](std::span<T> out) {
      for (size_t i = 0; i < out.size(); ++i)
        out[i] = function(array[i], matrices.empty() ? glm::mat4x3(1) : matrices[i]);
    });
  };
  transform(primitive.positions,
            [](const glm::vec3& point, const glm::mat4x3& m) { return m * glm::vec4(point, 1); });
  transform(primitive.normals, [](const glm::vec3& normal, const glm::mat3& m) {
    return unit_or(normal * glm::inverse(m), normal);
  });
  transform(primitive.tangents, [](const glm::vec4& tangent, const glm::mat3& m) {
    return glm::vec4(unit_or(m * glm::vec3(tangent), tangent), tangent.w);
  });
}

}  // namespace

std::span<const float> weights_of(const Scene& scene, NodeId node) {
  const Node& row = scene.nodes[node];
  const Mesh* mesh = scene.meshes.find(row.mesh);
  return row.weights.empty() && mesh != nullptr ? mesh->weights : row.weights;
}

const Skin* skin_of(const Scene& scene, NodeId node) {
  const Skin* skin = scene.skins.find(scene.nodes[node].skin);
  if (skin == nullptr || skin->joints.empty()) return nullptr;
  const Mesh* mesh = scene.meshes.find(scene.nodes[node].mesh);
  const auto is_bound = [](const Primitive& one) { return !one.bindings.empty(); };
  return mesh != nullptr && std::ranges::any_of(mesh->primitives, is_bound) ? skin : nullptr;
}

bool is_morphed(const Scene& scene, NodeId node) {
  return std::ranges::any_of(weights_of(scene, node), [](float weight) { return weight != 0; });
}

bool is_deformed(const Scene& scene, NodeId node) {
  return scene.meshes.contains(scene.nodes[node].mesh) &&
         (skin_of(scene, node) != nullptr || is_morphed(scene, node));
}

void find_influences(const Primitive& primitive, size_t vertex,
                     std::vector<Influence>& influences) {
  influences.clear();
  float total = 0;
  for (const auto& [joints, weights] : primitive.bindings) {
    if (vertex >= std::min(joints.size(), weights.size())) continue;
    for (glm::length_t i = 0; i < 4; ++i) {
      if (!(weights[vertex][i] > 0)) continue;
      influences.push_back({joints[vertex][i], weights[vertex][i]});
      total += weights[vertex][i];
    }
  }
  for (Influence& influence : influences) influence.weight /= total;
  if (!std::isnormal(total)) influences = {{no_joint, 1}};
  std::ranges::sort(influences, std::greater(), &Influence::weight);
}

SkinPose::SkinPose(const Hierarchy& nodes, const Skin& skin, NodeId node)
    : nodes_(nodes), skin_(skin), node_(node) {
  const Affine first = world_from_mesh(0);
  const double volume = glm::determinant(glm::dmat3(first.linear));
  const auto size = static_cast<float>(std::cbrt(volume));
  world_ = {glm::mat3(std::isnormal(size) ? size : 1), first * bind_position(0)};
}

Affine SkinPose::joint(uint32_t number) const {
  const Affine placed = world_from_mesh(number);
  const float size = world_.linear[0][0];
  return {placed.linear / size, (placed.translation - world_.translation) / double{size}};
}

glm::dvec3 SkinPose::bind_position(uint32_t number) const {
  const glm::dvec3 position = inverse(inverse_bind(number)).translation;
  return std::isfinite(glm::length(position)) ? position : glm::dvec3(0);
}

Affine SkinPose::inverse_bind(uint32_t number) const {
  if (number >= skin_.inverse_binds.size()) return {};
  return {skin_.inverse_binds[number], skin_.inverse_binds[number][3]};
}

Affine SkinPose::world_from_mesh(uint32_t number) const {
  const bool exists = number < skin_.joints.size() && nodes_.contains(skin_.joints[number]);
  return exists ? nodes_.world(skin_.joints[number]) * inverse_bind(number) : nodes_.world(node_);
}

PosedMesh posed_mesh(const Scene& scene, NodeId node) {
  PosedMesh posed{scene.meshes[scene.nodes[node].mesh], scene.nodes.world(node)};
  const Skin* skin = skin_of(scene, node);
  const std::span<const float> weights = weights_of(scene, node);
  const bool changes = is_deformed(scene, node);
  for (Primitive& primitive : posed.mesh.primitives) {
    const std::vector<MorphTarget> targets = std::exchange(primitive.targets, {});
    if (changes) {
      morph(primitive.positions, targets, &MorphTarget::positions, weights);
      morph(primitive.normals, targets, &MorphTarget::normals, weights);
      morph(primitive.tangents, targets, &MorphTarget::tangents, weights);
      morph(primitive.colors, targets, &MorphTarget::colors, weights);
      std::vector<glm::mat4x3> matrices;
      if (skin != nullptr) {
        const SkinPose pose(scene.nodes, *skin, node);
        matrices = blend_joints(primitive, pose, skin->joints.size());
        posed.world = pose.world();
      }
      bend(primitive, matrices);
    }
    primitive.bindings.clear();
  }
  posed.mesh.weights.clear();
  return posed;
}

}  // namespace diorama
