#pragma once

#include "formats/fbx/moment.hpp"

namespace diorama::fbx {

/// How a model takes on its parent's scale. FBX's names give the order of the parent's and the
/// child's rotations and scales.
enum class Inheritance : uint8_t {
  along_own_axes,  ///< RrSs: the scales multiply, so nothing shears.
  as_matrix,       ///< RSrs: as in every other format.
  not_from_parent  ///< Rrs: Maya's segment scale compensation.
};

/// A node of the file's hierarchy.
struct Model {
  const Object& object;
  const Model* parent = nullptr;
  std::string name;  ///< Unique within the file.
  Inheritance inheritance = Inheritance::as_matrix;
  bool is_coarser_level = false;  ///< It is not the first in a level-of-detail group.
};

/// All models, depth first, but for the viewports' own cameras.
std::deque<Model> list_models(const Document& document);

/// A model's place in its parent's space: `translation`, then the inverse of `cancelled_scale`,
/// then `rotation` and `scale`, from the outside in.
struct Placement {
  glm::dvec3 translation{0.0};
  glm::dquat rotation{1, 0, 0, 0};
  glm::dvec3 scale{1.0};
  glm::dvec3 cancelled_scale{1.0};

  /// Whether it needs more than a translation, a rotation and a scale.
  bool may_shear() const;
  /// The identity if it is not finite.
  Transform joined() const;
  /// The same as two transforms without shear, the outer first.
  std::array<Transform, 2> split() const;
};

Placement placement_of(const Model& model, const Moment& moment);

/// The ancestors whose scale `placement_of` depends on, the nearest first.
std::vector<const Model*> scale_sources(const Model& model);

/// The transform of a model's geometry alone, which its children do not get.
Affine geometric_transform(const Object& model);

}  // namespace diorama::fbx
