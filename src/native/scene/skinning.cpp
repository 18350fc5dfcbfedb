#include "native/scene/skinning.hpp"

#include <bit>

#include <glm/gtc/quaternion.hpp>

namespace diorama::render::native {
namespace {

glm::vec3 load_offset(const uint32_t* words) {
  return std::bit_cast<glm::vec3>(std::array{words[0], words[1], words[2]});
}

void morph(PosedVertex& vertex, std::span<const uint32_t> words, const VertexLayout& layout,
           const float* weights) {
  const bool has_normal = layout.tangent > layout.normal;
  const bool has_tangent = has_normal && layout.uv > layout.tangent;
  for (size_t word = 0; word < words.size(); word += morph_size(layout)) {
    const float weight = weights[words[word]];
    if (weight == 0) continue;
    vertex.position += weight * load_offset(&words[word + 1]);
    if (has_normal) vertex.normal += weight * load_offset(&words[word + 4]);
    if (has_tangent) vertex.tangent += glm::vec4(weight * load_offset(&words[word + 7]), 0);
    if (layout.size == layout.color) continue;
    const uint32_t* const color = &words[word + morph_size(layout) - 4];
    vertex.color += weight * glm::vec4(load_offset(color), std::bit_cast<float>(color[3]));
  }
}

glm::mat4x3 blend_joints(std::span<const uint32_t> words, const JointData* joints,
                         SkinningMethod method) {
  glm::mat3x4 rows(0);
  glm::vec4 real(0);
  glm::vec4 dual(0);
  for (size_t word = 0; word < words.size(); word += influence_size) {
    const JointData& joint = joints[words[word]];
    const auto weight = std::bit_cast<float>(words[word + 1]);
    for (glm::length_t row = 0; row < 3; ++row) rows[row] += weight * joint.matrix[row];
    // A quaternion and its negative are one rotation; the nearer of them takes the shorter way.
    const float signed_weight = glm::dot(joint.rotation, real) < 0 ? -weight : weight;
    real += signed_weight * joint.rotation;
    dual += signed_weight * joint.dual;
  }
  if (method != SkinningMethod::dual_quaternion) return glm::transpose(rows);

  const float length = glm::length(real);
  const glm::quat turn = glm::quat(real.w, real) / length;
  const glm::quat shift = glm::quat(dual.w, dual) * glm::conjugate(turn) * (2 / length);
  glm::mat4x3 matrix = glm::mat3_cast(turn) * glm::transpose(rows);
  matrix[3] += glm::vec3(shift.x, shift.y, shift.z);
  return matrix;
}

glm::vec3 unit_or_zero(const glm::vec3& v) {
  return v / std::sqrt(std::max(glm::dot(v, v), 1e-30F));
}

}  // namespace

PosedVertex pose_vertex(PosedVertex vertex, uint32_t number, std::span<const uint32_t> rig_words,
                        const PoseTask& task, const PoseWork& work) {
  const auto part = [&](size_t entry) {
    return rig_words.first(rig_words[entry + 1]).subspan(rig_words[entry]);
  };
  vertex.normal = unit_or_zero(vertex.normal);
  morph(vertex, part(size_t{2} * number + 1), task.posed->at_rest->needs.layout,
        work.weights.data() + task.first_weight);
  const glm::mat4x3 matrix =
      blend_joints(part(size_t{2} * number), work.joints.data() + task.first_joint, work.method);

  const glm::vec3 sizes = glm::abs(matrix[0]) + glm::abs(matrix[1]) + glm::abs(matrix[2]);
  const glm::mat3 m = glm::mat3(matrix) * (1 / std::max({sizes.x, sizes.y, sizes.z, 1e-30F}));
  const glm::mat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1]));
  const float handedness = glm::dot(m[0], cofactors[0]) < 0 ? -1 : 1;
  return {matrix * glm::vec4(vertex.position, 1),
          cofactors * vertex.normal * handedness,
          {m * glm::vec3(vertex.tangent), vertex.tangent.w * handedness},
          vertex.color};
}

}  // namespace diorama::render::native
