#include "formats/up_axis.hpp"

#include <glm/gtc/quaternion.hpp>

namespace diorama {

void stand_upright(Hierarchy& nodes, Axis up) {
  // By `Axis`, in columns.
  static const glm::dmat3 turns[] = {{0, 1, 0, -1, 0, 0, 0, 0, 1}, {0, -1, 0, 1, 0, 0, 0, 0, 1},
                                     {1, 0, 0, 0, 1, 0, 0, 0, 1},  {-1, 0, 0, 0, -1, 0, 0, 0, 1},
                                     {1, 0, 0, 0, 0, -1, 0, 1, 0}, {1, 0, 0, 0, 0, 1, 0, -1, 0}};
  const glm::dmat3& turn = turns[static_cast<size_t>(up)];
  for (const NodeId root : nodes.roots()) {
    Transform local = nodes.local(root);
    local.translation = turn * local.translation;
    local.rotation = glm::quat(glm::quat_cast(turn)) * local.rotation;
    nodes.set_local(root, local);
  }
}

}  // namespace diorama
