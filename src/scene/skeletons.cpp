#include <map>
#include <set>

#include "diorama/overlay.hpp"
#include "scene/deformation.hpp"

namespace diorama {
namespace {

void add_skeleton(Overlay& overlay, const Hierarchy& nodes,
                  const std::map<NodeId, glm::dvec3>& joints) {
  constexpr glm::vec4 bone_color{1.0F, 0.85F, 0.3F, 1.0F};
  constexpr glm::vec4 joint_color{0.25F, 0.8F, 1.0F, 1.0F};
  for (const auto& [joint, position] : joints) {
    NodeId above = nodes.parent(joint);
    while (above && !joints.contains(above)) above = nodes.parent(above);
    if (above) overlay.lines.push_back({joints.at(above), position, bone_color, 2, 1});
  }
  for (const auto& [joint, position] : joints)
    overlay.lines.push_back({position, position, joint_color, 6, 1});
}

}  // namespace

void add_skeletons(Overlay& overlay, const Scene& scene, bool in_bind_pose) {
  const Hierarchy& nodes = scene.nodes;
  std::set<const Skin*> drawn;
  for (const NodeId node : nodes.ids()) {
    const Skin* skin = skin_of(scene, node);
    if (skin == nullptr || !nodes.shown(node) || !drawn.insert(skin).second) continue;
    const SkinPose pose(nodes, *skin, node);
    std::map<NodeId, glm::dvec3> joints;
    for (uint32_t number = 0; number < skin->joints.size(); ++number) {
      const NodeId joint = skin->joints[number];
      if (!nodes.contains(joint)) continue;
      joints[joint] = in_bind_pose ? nodes.world(node) * pose.bind_position(number)
                                   : nodes.world(joint).translation;
    }
    add_skeleton(overlay, nodes, joints);
  }
}

}  // namespace diorama
