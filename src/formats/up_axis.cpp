#include "formats/up_axis.hpp"

#include <glm/gtc/quaternion.hpp>

namespace diorama {

void stand_upright(Scene& scene, Axis up) {
  Hierarchy& nodes = scene.nodes;
  // By `Axis`, in columns.
  static const glm::dmat3 turns[] = {{0, 1, 0, -1, 0, 0, 0, 0, 1}, {0, -1, 0, 1, 0, 0, 0, 0, 1},
                                     {1, 0, 0, 0, 1, 0, 0, 0, 1},  {-1, 0, 0, 0, -1, 0, 0, 0, 1},
                                     {1, 0, 0, 0, 0, -1, 0, 1, 0}, {1, 0, 0, 0, 0, 1, 0, -1, 0}};
  const glm::dmat3& turn = turns[static_cast<size_t>(up)];
  if (!scene.clips.empty() && up != Axis::positive_y) {  // A clip would turn its roots back.
    const std::vector<NodeId> roots = nodes.roots();
    const NodeId upright = nodes.add({"Upright"});
    for (const NodeId root : roots) nodes.reparent(root, upright);
  }
  for (const NodeId root : nodes.roots()) {
    Transform local = nodes.local(root);
    local.translation = turn * local.translation;
    local.rotation = glm::quat(glm::quat_cast(turn)) * local.rotation;
    nodes.set_local(root, local);
  }
}

std::optional<Axis> usual_up_axis(const SourceInfo& source) {
  if (source.format == "STL" || source.format == "XYZ") return Axis::positive_z;
  // Splats are trained in the frame of a camera, whose Y leads down its picture.
  if (source.format == "PLY splats" || source.format == "splat") return Axis::negative_y;
  return std::nullopt;
}

}  // namespace diorama
