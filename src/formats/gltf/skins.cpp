#include "formats/gltf/skins.hpp"

#include <set>

#include "formats/gltf/metadata.hpp"
#include "scene/deformation.hpp"

namespace diorama::gltf {
namespace {

Skin read_skin(const Document& document, Accessors& accessors, const Json& json,
               std::span<const NodeId> nodes) {
  Skin skin{.name = name_of(json),
            .inverse_binds = accessors.read<glm::mat4>(json["inverseBindMatrices"]),
            .metadata = read_metadata(document, json)};
  JsonArray(json["joints"]).for_each([&](const Json& joint) {
    skin.joints.push_back(nodes[document.nodes.index_of(joint)]);
  });
  if (!skin.inverse_binds.empty() && skin.inverse_binds.size() < skin.joints.size()) {
    document.warn("{} has {} inverse bind matrices for {} joints; using the identity for the rest",
                  json.name(), skin.inverse_binds.size(), skin.joints.size());
  }
  return skin;
}

void check_influences(const Document& document, const Json& node, const Mesh& mesh,
                      const Skin& skin) {
  uint32_t largest = 0;
  size_t unweighted = 0;
  std::vector<Influence> influences;
  for (const Primitive& primitive : mesh.primitives) {
    document.context.budget.visit(primitive.positions.size() * (1 + primitive.bindings.size()) *
                                  sizeof(glm::vec4));
    for (size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      find_influences(primitive, vertex, influences);
      if (influences.front().joint == no_joint) {
        ++unweighted;
        continue;
      }
      largest = std::max(largest, std::ranges::max(influences, {}, &Influence::joint).joint);
    }
  }
  if (largest >= skin.joints.size()) {
    document.warn("{} uses joint {}, but its skin has {}; those vertices follow the node",
                  node.name(), largest, skin.joints.size());
  }
  if (unweighted > 0)
    document.warn("{} has {} vertices with no weight; they follow the node", node.name(),
                  unweighted);
  if (std::ranges::count(skin.joints, NodeId()) > 0)
    document.warn("{} has joints outside the scene; their vertices follow the node", node.name());
}

}  // namespace

void read_skins(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                Scene& scene) {
  if (document.skins.empty()) return;
  std::vector<SkinId> skins(document.skins.size());
  std::set<std::pair<MeshId, size_t>> checked;
  for (size_t index = 0; index < nodes.size(); ++index) {
    const Json json = document.nodes[index];
    const std::optional<size_t> number = document.skins.optional_index_of(json["skin"]);
    if (!number || !nodes[index]) continue;
    SkinId& id = skins[*number];
    if (!id) id = scene.skins.add(read_skin(document, accessors, document.skins[*number], nodes));
    Node& node = scene.nodes.edit(nodes[index]);
    node.skin = id;
    if (node.mesh && checked.emplace(node.mesh, scene.skins[id].joints.size()).second)
      check_influences(document, json, scene.meshes[node.mesh], scene.skins[id]);
  }
}

}  // namespace diorama::gltf
