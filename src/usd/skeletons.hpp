#pragma once

#include <pxr/usd/usdSkel/cache.h>
#include <pxr/usd/usdSkel/skinningQuery.h>

#include "usd/point_shape.hpp"

namespace diorama::usd {

/// UsdSkel's skeletons, skins and blend shapes.
class Skeletons {
 public:
  explicit Skeletons(Import& import) : import_(import) {}

  /// Call it for each prim, parents first. A skeleton gets a node for each joint.
  void visit(const pxr::UsdPrim& prim, NodeId node);

  /// Gives the parts of a visited shape their joints and morph targets.
  void deform(const pxr::UsdPrim& shape, uint32_t point_count, std::span<Part> parts) const;

  /// Gives the shapes that were visited since the last call their skins and weights.
  void bind();

 private:
  void add_joints(const pxr::UsdPrim& prim, NodeId node);
  void add_skin(const pxr::UsdSkelSkinningQuery& shape, const pxr::UsdSkelSkeletonQuery& skeleton,
                NodeId node);
  void add_weights(const pxr::UsdSkelSkinningQuery& shape, const pxr::UsdSkelAnimQuery& animation,
                   NodeId node);

  Import& import_;
  pxr::UsdSkelCache cache_;
  std::map<pxr::SdfPath, std::vector<NodeId>> joints_;
  std::vector<std::pair<pxr::UsdSkelSkinningQuery, NodeId>> unbound_;
};

}  // namespace diorama::usd
