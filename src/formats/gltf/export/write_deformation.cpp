#include <algorithm>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "formats/gltf/export/output.hpp"
#include "scene/deformation.hpp"

namespace diorama::gltf {
namespace {

/// Sparse, if that is smaller.
uint32_t write_offsets(Output& output, const SharedArray<glm::vec3>& offsets, size_t count) {
  std::vector<uint32_t> places;
  std::vector<glm::vec3> values;
  Box box;
  for (uint32_t i = 0; i < offsets.size(); ++i) {
    if (offsets[i] == glm::vec3(0)) continue;
    places.push_back(i);
    values.push_back(offsets[i]);
    box.include(glm::dvec3(offsets[i]));
  }
  if (places.size() < count) box.include(glm::dvec3(0));
  JsonText json = describe_accessor(ComponentType::float32, 3, count);
  json.set("min", box.min).set("max", box.max);
  const auto view_of = [&](const auto& list) {
    return JsonText().set("bufferView", output.add_view(share_bytes(SharedArray(list))));
  };
  if (2 * places.size() > count) {
    json.set("bufferView", output.add_view(share_bytes(offsets), vertex_target));
  } else if (!places.empty()) {
    json.set("sparse",
             JsonText()
                 .set("count", places.size())
                 .set("indices",
                      view_of(places).set("componentType", static_cast<int>(ComponentType::uint32)))
                 .set("values", view_of(values)));
  }
  return output.accessors.add(json);
}

/// glTF wants each joint once, and no vertex without one.
void tidy(std::vector<Influence>& influences, size_t joint_count, Warnings& warnings) {
  for (auto one = influences.begin(); one != influences.end(); ++one) {
    if (one->joint >= joint_count) {
      warnings.add("ties vertices that have no joint to their skin's first joint");
      one->joint = 0;
    }
    if (one->joint > UINT16_MAX)
      fail(ErrorKind::unsupported, "glTF cannot hold joint number {}", one->joint);
    const auto first = std::ranges::find(influences, one->joint, &Influence::joint);
    if (first == one) continue;
    first->weight += one->weight;
    *one = {0, 0};
  }
}

}  // namespace

JsonText weights_json(std::span<const float> weights, size_t count) {
  JsonText list;
  for (size_t i = 0; i < count; ++i) list.push(i < weights.size() ? weights[i] : 0);
  return list;
}

JsonText write_targets(Output& output, const Primitive& primitive, size_t count) {
  JsonText list;
  const size_t vertices = primitive.positions.size();
  for (size_t index = 0; index < count; ++index) {
    const MorphTarget target =
        index < primitive.targets.size() ? primitive.targets[index] : MorphTarget();
    JsonText json = JsonText().set("POSITION", write_offsets(output, target.positions, vertices));
    if (!target.normals.empty() && !primitive.normals.empty())
      json.set("NORMAL", write_offsets(output, target.normals, vertices));
    if (!target.tangents.empty() && !primitive.tangents.empty() && !primitive.normals.empty())
      json.set("TANGENT", write_offsets(output, target.tangents, vertices));
    if (!target.colors.empty() && !primitive.colors.empty()) {
      json.set(
          "COLOR_0",
          output.accessors.add(
              describe_accessor(ComponentType::float32, 4, vertices)
                  .set("bufferView", output.add_view(share_bytes(target.colors), vertex_target))));
    }
    list.push(json);
  }
  return list;
}

void write_bindings(Output& output, const Primitive& primitive, size_t joint_count,
                    JsonText& attributes) {
  const size_t vertices = primitive.positions.size();
  std::vector<Influence> influences;
  for (size_t set = 0; set < primitive.bindings.size(); ++set) {
    std::vector joints(vertices, glm::vec<4, uint16_t>(0));
    std::vector weights(vertices, glm::vec4(0));
    for (size_t vertex = 0; vertex < vertices; ++vertex) {
      find_influences(primitive, vertex, influences);
      tidy(influences, joint_count, output.warnings);
      for (size_t i = 4 * set; i < std::min(4 * set + 4, influences.size()); ++i) {
        joints[vertex][i % 4] = static_cast<uint16_t>(influences[i].joint);
        weights[vertex][i % 4] = influences[i].weight;
      }
    }
    const auto add = [&](const char* name, ComponentType type, const auto& list) {
      const uint32_t view = output.add_view(share_bytes(SharedArray(list)), vertex_target);
      attributes.set(
          fmt::format("{}_{}", name, set),
          output.accessors.add(describe_accessor(type, 4, vertices).set("bufferView", view)));
    };
    add("JOINTS", ComponentType::uint16, joints);
    add("WEIGHTS", ComponentType::float32, weights);
  }
}

JsonText write_skin(Output& output, const Skin& skin, const Written<Node>& nodes, NodeId user) {
  JsonText joints;
  std::vector<glm::mat4> matrices;
  for (const NodeId joint : skin.joints) {
    const bool exists = nodes.contains(joint);
    joints.push(nodes.at(exists ? joint : user));
    const bool has_matrix = exists && matrices.size() < skin.inverse_binds.size();
    glm::mat4& matrix =
        matrices.emplace_back(has_matrix ? skin.inverse_binds[matrices.size()] : glm::mat4(1));
    matrix = glm::mat4(glm::mat4x3(matrix));  // Its last row must be exact.
  }
  const uint32_t accessor = output.accessors.add(
      describe_accessor(ComponentType::float32, 16, matrices.size())
          .set("bufferView", output.add_view(share_bytes(SharedArray(matrices)))));
  return output.finish(JsonText().set("joints", joints).set("inverseBindMatrices", accessor),
                       skin.name, skin.metadata);
}

}  // namespace diorama::gltf
