#pragma once

#include <pxr/usd/usdShade/shader.h>

#include "usd/import.hpp"

namespace diorama::usd {

/// What feeds one input of a UsdPreviewSurface. At most one of the first three is set.
struct Input {
  pxr::UsdAttribute value;
  pxr::TfToken primvar;
  pxr::SdfAssetPath file;

  // The rest is of the file.
  int channel = 0;         ///< The first that is used.
  bool is_single = false;  ///< It uses one channel.
  glm::vec4 scale{1.0F};
  glm::vec4 bias{0.0F};
  pxr::TfToken color_space;
  pxr::TfToken coordinates{"st"};  ///< The primvar that places it.
  TextureMap placement;            ///< All but its texture and UV set.

  bool is_textured() const { return !file.GetAssetPath().empty(); }
};

/// Whether it is the preview shader `name`, or MaterialX's copy of that.
bool is_shader(const pxr::UsdShadeShader& shader, std::string_view name);

/// Follows an input's connections. A shader of an unknown kind gets a warning, and gives nothing.
Input read_input(const pxr::UsdShadeShader& surface, const char* name, const Import& import);

}  // namespace diorama::usd
