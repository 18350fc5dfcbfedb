#pragma once

#include "usd/materials.hpp"

namespace diorama::usd {

/// Adds a UsdPreviewSurface as glTF's material, with the channels of its animated values.
Look add_preview_surface(const std::string& name, const pxr::UsdShadeShader& surface,
                         Textures& textures, Import& import);

}  // namespace diorama::usd
