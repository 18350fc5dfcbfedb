#include "usd/materials.hpp"

#include <pxr/usd/usdGeom/primvarsAPI.h>

#include "usd/preview_surface.hpp"

namespace diorama::usd {

pxr::SdfPath shared_path(const pxr::UsdPrim& prim) {
  return (prim.IsInstanceProxy() ? prim.GetPrimInPrototype() : prim).GetPath();
}

Look Materials::look_of(const pxr::UsdPrim& part, const pxr::UsdPrim& shape) {
  // The overload with caches has TBB's types in its name, which differ between TBB's versions.
  for (const pxr::TfToken& purpose : {pxr::UsdShadeTokens->preview, pxr::UsdShadeTokens->full}) {
    const pxr::UsdShadeMaterial bound =
        pxr::UsdShadeMaterialBindingAPI(part).ComputeBoundMaterial(purpose);
    if (!bound) continue;
    const auto [found, is_new] = converted_.try_emplace(shared_path(bound.GetPrim()));
    if (is_new) found->second = convert(bound);
    if (found->second) return *found->second;
  }
  return display_look(shape);
}

std::optional<Look> Materials::convert(const pxr::UsdShadeMaterial& material) {
  for (const char* context : {"", "mtlx"}) {
    const pxr::UsdShadeShader surface = material.ComputeSurfaceSource({pxr::TfToken(context)});
    if (is_shader(surface, "UsdPreviewSurface"))
      return add_preview_surface(material.GetPrim().GetName(), surface, textures_, import_);
  }
  import_.warnings.add("material {} has no UsdPreviewSurface; using display colours",
                       material.GetPath().GetString());
  return std::nullopt;
}

Look Materials::display_look(const pxr::UsdPrim& shape) {
  const pxr::UsdGeomPrimvarsAPI primvars(shape);
  const pxr::TfToken color_name("displayColor");
  const pxr::TfToken opacity_name("displayOpacity");
  pxr::VtVec3fArray colors;
  pxr::VtFloatArray opacities;
  if (const auto primvar = primvars.FindPrimvarWithInheritance(color_name))
    primvar.ComputeFlattened(&colors, import_.timeline.start());
  if (const auto primvar = primvars.FindPrimvarWithInheritance(opacity_name))
    primvar.ComputeFlattened(&opacities, import_.timeline.start());

  Look look;
  glm::vec4 color(glm::vec3(colors.empty() ? 0.6F : 1), 1);
  if (colors.size() == 1) color = {to_glm(colors.cfront()), 1};
  if (colors.size() > 1) look.colors = color_name;
  if (opacities.size() == 1) color.a = finite(opacities.cfront());
  if (opacities.size() > 1) look.opacities = opacity_name;
  color = glm::clamp(color, 0.0F, 1.0F);
  const bool is_blended =
      std::any_of(opacities.cbegin(), opacities.cend(), [](float a) { return a < 1; });
  const AlphaMode mode = is_blended ? AlphaMode::blend : AlphaMode::opaque;

  MaterialId& id = displayed_[{{color.r, color.g, color.b, color.a}, mode}];
  if (!id) {
    id = import_.scene.materials.add({.name = "display colour",
                                      .base_color = color,
                                      .metallic = 0,
                                      .roughness = 0.5F,
                                      .alpha_mode = mode,
                                      .double_sided = true});
  }
  look.material = id;
  return look;
}

}  // namespace diorama::usd
