#include "formats/gltf/morphs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace diorama::gltf {
namespace {

/// Without trailing zeros, so equal poses compare equal and the rest pose is empty.
using Weights = std::vector<float>;

Weights read_weights(const Json& json) {
  Weights weights;
  JsonArray(json).for_each([&](const Json& weight) { weights.push_back(weight.number(0)); });
  while (!weights.empty() && weights.back() == 0) weights.pop_back();
  return weights;
}

enum class Meaning : uint8_t { point, direction };

struct Morpher {
  Accessors& accessors;
  Budget& budget;
  const Weights& weights;

  template <class Element>
  void morph(const JsonArray& targets, std::string_view name, Meaning meaning,
             SharedArray<Element>& attribute) const {
    if (attribute.empty()) return;
    std::vector<Element> moved;
    for (size_t target = 0; target < std::min(targets.size(), weights.size()); ++target) {
      const Json reference = targets[target][name];
      if (weights[target] == 0 || !reference) continue;
      const SharedArray<glm::vec3> offsets = accessors.read<glm::vec3>(reference);
      if (offsets.size() < attribute.size()) {
        fail("{} has a morph target of {} elements for {} vertices", reference.name(),
             offsets.size(), attribute.size());
      }
      if (moved.empty()) {
        budget.allocate(attribute.span().size_bytes());
        moved.assign(attribute.begin(), attribute.end());
      }
      budget.visit(attribute.span().size_bytes());
      for (size_t i = 0; i < moved.size(); ++i) {
        moved[i] += Element(glm::vec4(offsets[i] * weights[target], 0));
      }
    }
    for (Element& element : moved) {
      const double length = glm::length(glm::dvec3(element));
      if (!std::isfinite(length)) fail("{} overflows when morphed", targets[0][name].name());
      if (meaning == Meaning::point || length == 0) continue;
      for (int axis = 0; axis < 3; ++axis)
        element[axis] = static_cast<float>(element[axis] / length);
    }
    if (!moved.empty()) attribute = std::move(moved);
  }

  Mesh morphed(Mesh mesh, const Json& json) const {
    constexpr size_t bytes_per_target = 256;  // Looking one up takes as long as this much data.
    budget.allocate(mesh.name.size() + mesh.primitives.size() * sizeof(Primitive));
    const JsonArray primitives(json["primitives"], "primitive");
    for (size_t index = 0; index < primitives.size(); ++index) {
      const JsonArray targets(primitives[index]["targets"]);
      budget.visit(targets.size() * bytes_per_target);
      Primitive& primitive = mesh.primitives[index];
      morph(targets, "POSITION", Meaning::point, primitive.positions);
      morph(targets, "NORMAL", Meaning::direction, primitive.normals);
      morph(targets, "TANGENT", Meaning::direction, primitive.tangents);
    }
    return mesh;
  }
};

}  // namespace

void apply_default_morphs(const Document& document, Accessors& accessors,
                          std::span<const MeshId> meshes, std::span<const NodeId> nodes,
                          Scene& scene) {
  std::map<size_t, std::map<Weights, std::vector<NodeId>>> poses_by_mesh;
  for (size_t index = 0; index < nodes.size(); ++index) {
    const Json weights = document.nodes[index]["weights"];
    if (!nodes[index] || !weights) continue;
    if (const auto mesh = document.meshes.optional_index_of(document.nodes[index]["mesh"])) {
      poses_by_mesh[*mesh][read_weights(weights)].push_back(nodes[index]);
    }
  }

  for (size_t index = 0; index < meshes.size(); ++index) {
    const Json json = document.meshes[index];
    const Weights defaults = read_weights(json["weights"]);
    const auto posed = [&](const Weights& weights) {
      const Morpher morpher{accessors, document.context.budget, weights};
      return morpher.morphed(scene.meshes[meshes[index]], json);
    };
    if (const auto poses = poses_by_mesh.find(index); poses != poses_by_mesh.end()) {
      for (const auto& [weights, users] : poses->second) {
        if (weights == defaults) continue;
        const MeshId mesh = scene.meshes.add(posed(weights));
        for (const NodeId node : users) scene.nodes.edit(node).mesh = mesh;
      }
    }
    if (!defaults.empty()) scene.meshes.edit(meshes[index]) = posed(defaults);
  }
}

}  // namespace diorama::gltf
