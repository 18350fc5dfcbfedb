#pragma once

#include <span>

#include "diorama/animation.hpp"

// The rules of morphing and skinning that the host and the renderer share.

namespace diorama {

/// The node's morph weights, or else its mesh's. Those beyond the end are 0.
std::span<const float> weights_of(const Scene& scene, NodeId node);

/// Null unless the node has a skin with joints, and a mesh that is bound to some.
const Skin* skin_of(const Scene& scene, NodeId node);

/// Whether any of those weights is not 0.
bool is_morphed(const Scene& scene, NodeId node);

/// Whether the node shows its mesh in another shape than the mesh has.
bool is_deformed(const Scene& scene, NodeId node);

/// Stands for the node that holds the mesh.
inline constexpr uint32_t no_joint = UINT32_MAX;

struct Influence {
  uint32_t joint = no_joint;
  float weight = 0.0F;
};

/// Replaces `influences` by those on one vertex: at least one, the heaviest first, summing to 1.
void find_influences(const Primitive& primitive, size_t vertex, std::vector<Influence>& influences);

/// The joints of one skinned node, in a space of their own size and near them, where floats serve.
class SkinPose {
 public:
  SkinPose(const Hierarchy& nodes, const Skin& skin, NodeId node);

  /// From that space to the world. It only moves and scales, by a negative factor to mirror.
  const Affine& world() const { return world_; }

  /// From the mesh's space to that one, for any number.
  Affine joint(uint32_t number) const;

  /// Where the joint lies in the mesh's space.
  glm::dvec3 bind_position(uint32_t number) const;

 private:
  Affine inverse_bind(uint32_t number) const;
  Affine world_from_mesh(uint32_t number) const;

  const Hierarchy& nodes_;
  const Skin& skin_;
  NodeId node_;
  Affine world_;
};

}  // namespace diorama
