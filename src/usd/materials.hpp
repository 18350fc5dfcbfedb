#pragma once

#include <pxr/usd/usdShade/materialBindingAPI.h>

#include "usd/textures.hpp"

namespace diorama::usd {

/// A material, with the primvars that it needs of a mesh.
struct Look {
  MaterialId material;
  std::array<pxr::TfToken, 2> uvs{pxr::TfToken("st")};
  pxr::TfToken colors;
  pxr::TfToken opacities;
};

/// Converts each material when it is first used. All are double-sided, as USD's viewers draw them.
class Materials {
 public:
  explicit Materials(Import& import) : import_(import), textures_(import) {}

  /// The UsdPreviewSurface that is bound to `part`, or else the display colour of `shape`, which is
  /// that prim or its parent.
  Look look_of(const pxr::UsdPrim& part, const pxr::UsdPrim& shape);

 private:
  std::optional<Look> convert(const pxr::UsdShadeMaterial& material);
  Look display_look(const pxr::UsdPrim& shape);

  Import& import_;
  Textures textures_;
  std::map<pxr::SdfPath, std::optional<Look>> converted_;
  std::map<std::pair<std::array<float, 4>, AlphaMode>, MaterialId> displayed_;
};

/// The path by which all instances of a prim know it.
pxr::SdfPath shared_path(const pxr::UsdPrim& prim);

}  // namespace diorama::usd
