#include "formats/gltf/instances.hpp"

#include "formats/limits.hpp"

namespace diorama::gltf {
namespace {

void expand(const Json& attributes, Accessors& accessors, Budget& budget, NodeId parent,
            Hierarchy& hierarchy) {
  const auto translations = accessors.read<glm::vec3>(attributes["TRANSLATION"]);
  const auto rotations = accessors.read<glm::vec4>(attributes["ROTATION"]);
  const auto scales = accessors.read<glm::vec3>(attributes["SCALE"]);
  const size_t count = std::max({translations.size(), rotations.size(), scales.size()});
  if (count == 0) return;
  for (const size_t size : {translations.size(), rotations.size(), scales.size()}) {
    if (size != 0 && size != count) fail("its instance attributes differ in length");
  }
  check_node_count(hierarchy.size() + count);
  constexpr size_t bytes_per_node = 256;
  budget.allocate(count * bytes_per_node);

  Node& holder = hierarchy.edit(parent);
  budget.allocate(count * holder.weights.size() * sizeof(float));
  const Node instance{.mesh = std::exchange(holder.mesh, {}),
                      .is_instance = true,
                      .weights = std::exchange(holder.weights, {})};
  for (size_t i = 0; i < count; ++i) {
    Transform local;
    if (!translations.empty()) local.translation = translations[i];
    if (!scales.empty()) local.scale = scales[i];
    if (!rotations.empty() && std::isnormal(glm::length(rotations[i]))) {
      const glm::vec4 unit = glm::normalize(rotations[i]);
      local.rotation = {unit.w, unit.x, unit.y, unit.z};
    }
    hierarchy.add(instance, local, parent);
  }
}

/// The weights that a clip gives a node belong to its instances now.
void pass_on_weights(Scene& scene, Budget& budget) {
  for (const ClipId clip : scene.clips.ids()) {
    std::vector<Channel> added;
    for (const Channel& channel : scene.clips[clip].channels) {
      if (channel.property != Property::weights && channel.property != Property::weight) continue;
      for (const NodeId child : scene.nodes.children(std::get<NodeId>(channel.target))) {
        budget.allocate(sizeof(Channel));
        if (scene.nodes[child].is_instance) added.emplace_back(channel).target = child;
      }
    }
    std::ranges::move(added, std::back_inserter(scene.clips.edit(clip).channels));
  }
}

}  // namespace

void expand_instances(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                      Scene& scene) {
  Hierarchy& hierarchy = scene.nodes;
  for (size_t index = 0; index < nodes.size(); ++index) {
    if (!nodes[index] || !hierarchy[nodes[index]].mesh) continue;
    const Json node = document.nodes[index];
    const Json attributes = node.extension("EXT_mesh_gpu_instancing")["attributes"];
    if (!attributes) continue;
    with_context_of(node, [&] {
      expand(attributes, accessors, document.context.budget, nodes[index], hierarchy);
    });
  }
  pass_on_weights(scene, document.context.budget);
}

}  // namespace diorama::gltf
