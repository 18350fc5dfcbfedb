#pragma once

#include "usd/skeletons.hpp"

namespace diorama::usd {

/// Converts shapes. Instances share a mesh unless their materials differ.
class Meshes {
 public:
  Meshes(Import& import, const Skeletons& skeletons)
      : import_(import), skeletons_(skeletons), materials_(import) {}

  /// Gives `node` the mesh of `shape`, or warns that there can be none.
  void attach(const pxr::UsdPrim& shape, NodeId node);

 private:
  struct Subset {
    pxr::UsdAttribute faces;  ///< The last subset has none, and takes those that are left.
    Look look;
  };
  struct Converted {
    MeshId mesh;
    uint32_t first_frame = 0;  ///< The morph targets from here on are its points at later `times`.
    Timeline::Times times;
  };

  Converted convert(const pxr::UsdPrim& shape, std::span<const Subset> subsets);
  std::vector<Part> make_parts(const PointShape& shape, std::span<const Subset> subsets) const;

  Import& import_;
  const Skeletons& skeletons_;
  Materials materials_;
  std::map<std::pair<pxr::SdfPath, std::vector<MaterialId>>, Converted> converted_;
};

}  // namespace diorama::usd
