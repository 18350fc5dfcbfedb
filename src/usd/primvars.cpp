#include "usd/primvars.hpp"

#include <pxr/usd/usdGeom/pointBased.h>

namespace diorama::usd {

Primvar<pxr::GfVec2f> PrimvarReader::read_uvs(const pxr::TfToken& name) const {
  if (name.IsEmpty() || find(name)) return read<pxr::GfVec2f>(name);
  for (const pxr::UsdGeomPrimvar& primvar :
       pxr::UsdGeomPrimvarsAPI(prim_).GetPrimvarsWithValues()) {
    if (primvar.GetTypeName().GetRole() == pxr::SdfValueRoleNames->TextureCoordinate)
      return read<pxr::GfVec2f>(primvar.GetPrimvarName());
  }
  return {};
}

Primvar<pxr::GfVec3f> PrimvarReader::read_colors(const pxr::TfToken& name) const {
  const Primvar<pxr::GfVec4f> four = read<pxr::GfVec4f>(name);
  if (four.empty()) return read<pxr::GfVec3f>(name);
  Primvar<pxr::GfVec3f> three{{}, four.counter};
  for (const pxr::GfVec4f& color : four.values) three.values.emplace_back(color.data());
  return three;
}

Primvar<pxr::GfVec3f> PrimvarReader::read_normals() const {
  const pxr::TfToken& name = pxr::UsdGeomTokens->normals;
  if (find(name)) return read<pxr::GfVec3f>(name);
  const pxr::UsdGeomPointBased shape(prim_);
  return checked(value_of<pxr::VtVec3fArray>(shape.GetNormalsAttr(), time_),
                 shape.GetNormalsInterpolation(), name);
}

pxr::UsdGeomPrimvar PrimvarReader::find(const pxr::TfToken& name) const {
  if (!pxr::SdfPath::IsValidNamespacedIdentifier(name)) return {};
  const pxr::UsdGeomPrimvar primvar =
      pxr::UsdGeomPrimvarsAPI(prim_).FindPrimvarWithInheritance(name);
  return primvar && primvar.HasValue() ? primvar : pxr::UsdGeomPrimvar();
}

uint32_t Site::* PrimvarReader::counter_of(const pxr::TfToken& interpolation) {
  if (interpolation == pxr::UsdGeomTokens->constant) return nullptr;
  if (interpolation == pxr::UsdGeomTokens->uniform) return &Site::face;
  return interpolation == pxr::UsdGeomTokens->faceVarying ? &Site::corner : &Site::point;
}

}  // namespace diorama::usd
