#include "formats/gltf/skins.hpp"

#include <glm/matrix.hpp>

namespace diorama::gltf {
namespace {

glm::dmat4 to_matrix(const Affine& affine) {
  glm::dmat4 matrix(glm::dmat3(affine.linear));
  matrix[3] = {affine.translation, 1};
  return matrix;
}

/// A skin ignores its node's transform, so these take that out again.
std::vector<glm::dmat4> joint_matrices(const Document& document, Accessors& accessors,
                                       const Json& skin, std::span<const NodeId> nodes,
                                       const Hierarchy& hierarchy, NodeId user) {
  const glm::dmat4 node_from_world = glm::inverse(to_matrix(hierarchy.world(user)));
  const auto inverse_binds = accessors.read<glm::mat4>(skin["inverseBindMatrices"]);
  const JsonArray joints(skin["joints"]);
  document.context.budget.visit(joints.size() * sizeof(glm::dmat4));
  std::vector<glm::dmat4> matrices(joints.size(), glm::dmat4(1));
  for (size_t i = 0; i < joints.size(); ++i) {
    const NodeId joint = nodes[document.nodes.index_of(joints[i])];
    if (!joint) continue;
    matrices[i] = node_from_world * to_matrix(hierarchy.world(joint));
    if (i < inverse_binds.size()) matrices[i] *= glm::dmat4(inverse_binds[i]);
  }
  return matrices;
}

/// Each vertex's weighted mean of the joints. One with no weight stays where it is.
std::vector<glm::mat4> blend(const Json& attributes, Accessors& accessors,
                             std::span<const glm::dmat4> joints, size_t count) {
  std::vector<glm::mat4> sums(count, glm::mat4(0));
  for (int set = 0;; ++set) {
    const std::string joints_name = fmt::format("JOINTS_{}", set);
    const std::string weights_name = fmt::format("WEIGHTS_{}", set);
    const auto numbers =
        accessors.read<glm::vec4>(attributes[joints_name], Accessors::Integers::whole);
    const auto weights = accessors.read<glm::vec4>(attributes[weights_name]);
    if (std::min(numbers.size(), weights.size()) < count) break;
    for (size_t i = 0; i < 4 * count; ++i) {
      const float joint = numbers[i / 4][i % 4];
      const float weight = weights[i / 4][i % 4];
      if (weight <= 0) continue;
      if (joint < 0 || joint >= joints.size()) fail("uses joint {} of {}", joint, joints.size());
      sums[i / 4] += glm::mat4(joints[static_cast<size_t>(joint)]) * weight;
    }
  }
  for (glm::mat4& sum : sums) {
    const bool usable = sum[3][3] > 0 && std::isfinite(glm::determinant(sum) + glm::length(sum[3]));
    sum = usable ? sum / sum[3][3] : glm::mat4(1);
  }
  return sums;
}

void bend(Primitive& primitive, std::span<const glm::mat4> matrices) {
  const auto transform = [&]<class T>(SharedArray<T>& array, const auto& function) {
    array = SharedArray<T>::build(array.size(), [&](std::span<T> out) {
      std::ranges::transform(array, matrices, out.begin(), function);
    });
  };
  const auto turned = [](const glm::mat3& matrix, const glm::vec3& direction) {
    const glm::vec3 result = matrix * direction;
    return std::isnormal(glm::length(result)) ? glm::normalize(result) : direction;
  };
  transform(primitive.positions, [](const glm::vec3& point, const glm::mat4& matrix) {
    return glm::vec3(matrix * glm::vec4(point, 1));
  });
  transform(primitive.normals, [&](const glm::vec3& normal, const glm::mat4& matrix) {
    return turned(glm::transpose(glm::inverse(glm::mat3(matrix))), normal);
  });
  transform(primitive.tangents, [&](const glm::vec4& tangent, const glm::mat4& matrix) {
    return glm::vec4(turned(matrix, tangent), tangent.w);
  });
}

}  // namespace

void apply_rest_skins(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                      Scene& scene) {
  if (document.skins.empty()) return;
  std::vector<size_t> users(scene.meshes.slot_count());
  for (const NodeId node : nodes) {
    if (node && scene.nodes[node].mesh) ++users[scene.nodes[node].mesh.slot];
  }

  for (size_t index = 0; index < nodes.size(); ++index) {
    const Json node = document.nodes[index];
    const std::optional<size_t> skin = document.skins.optional_index_of(node["skin"]);
    const MeshId original = nodes[index] ? scene.nodes[nodes[index]].mesh : MeshId{};
    if (!skin || !original) continue;
    const std::vector<glm::dmat4> joints = joint_matrices(
        document, accessors, document.skins[*skin], nodes, scene.nodes, nodes[index]);
    const JsonArray primitives(
        document.meshes[document.meshes.index_of(node["mesh"])]["primitives"], "primitive");
    Mesh mesh = scene.meshes[original];
    for (size_t i = 0; i < primitives.size(); ++i) {
      const size_t count = mesh.primitives[i].positions.size();
      document.context.budget.allocate(sizeof(Primitive) + count * 2 * sizeof(glm::vec4));
      if (count == 0) continue;
      with_context_of(primitives[i], [&] {
        bend(mesh.primitives[i], blend(primitives[i]["attributes"], accessors, joints, count));
      });
    }
    if (--users[original.slot] == 0) {
      scene.meshes.edit(original) = std::move(mesh);
    } else {
      scene.nodes.edit(nodes[index]).mesh = scene.meshes.add(std::move(mesh));
    }
  }
}

}  // namespace diorama::gltf
