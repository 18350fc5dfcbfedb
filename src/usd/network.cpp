#include "usd/network.hpp"

#include <glm/trigonometric.hpp>
#include <pxr/usd/usdShade/utils.h>

#include "formats/classic/classic_material.hpp"

namespace diorama::usd {
namespace {

/// The value or the shader's output at the far end of an input's connections.
pxr::UsdAttribute source_of(const pxr::UsdShadeShader& shader, const char* name) {
  const pxr::UsdShadeInput input = shader.GetInput(pxr::TfToken(name));
  if (!input) return {};
  const pxr::UsdShadeAttributeVector sources = input.GetValueProducingAttributes();
  return sources.empty() ? pxr::UsdAttribute() : sources.front();
}

pxr::UsdShadeShader shader_of(const pxr::UsdAttribute& source) {
  return source && pxr::UsdShadeOutput::IsOutput(source) ? pxr::UsdShadeShader(source.GetPrim())
                                                         : pxr::UsdShadeShader();
}

/// Older files hold names as tokens, and newer ones as strings.
pxr::TfToken read_name(const pxr::UsdShadeShader& shader, const char* name, const Import& import) {
  const pxr::UsdAttribute source = source_of(shader, name);
  return import.get(source, pxr::TfToken(import.get<std::string>(source)));
}

Wrap read_wrap(const pxr::UsdShadeShader& texture, const char* name, const Import& import) {
  const pxr::TfToken mode = read_name(texture, name, import);
  if (mode == "mirror") return Wrap::mirrored_repeat;
  return mode == "clamp" || mode == "black" ? Wrap::clamp_to_edge : Wrap::repeat;
}

void read_placement(const pxr::UsdShadeShader& texture, const Import& import, Input& input) {
  input.placement.sampler.wrap_u = read_wrap(texture, "wrapS", import);
  input.placement.sampler.wrap_v = read_wrap(texture, "wrapT", import);
  pxr::UsdShadeShader shader = shader_of(source_of(texture, "st"));
  if (is_shader(shader, "UsdTransform2d")) {
    input.placement.transform =
        flipped_transform(to_glm(import.get(source_of(shader, "scale"), pxr::GfVec2f(1))),
                          to_glm(import.get(source_of(shader, "translation"), pxr::GfVec2f(0))),
                          glm::radians(finite(import.get<float>(source_of(shader, "rotation")))));
    shader = shader_of(source_of(shader, "in"));
  }
  if (!is_shader(shader, "UsdPrimvarReader")) return;
  if (const pxr::TfToken name = read_name(shader, "varname", import); !name.IsEmpty())
    input.coordinates = name;
}

Input read_texture(const pxr::UsdAttribute& output, const Import& import) {
  const pxr::UsdShadeShader texture = shader_of(output);
  const auto read_four = [&](const char* name, float fallback) {
    const pxr::GfVec4f v = import.get(source_of(texture, name), pxr::GfVec4f(fallback));
    return glm::vec4(finite(v[0]), finite(v[1]), finite(v[2]), finite(v[3]));
  };
  const std::string channels = output.GetBaseName();
  const size_t first = std::string_view("rgba").find(channels);
  Input input{.file = import.get<pxr::SdfAssetPath>(source_of(texture, "file")),
              .channel = first < 4 ? static_cast<int>(first) : 0,
              .is_single = channels.size() == 1,
              .scale = read_four("scale", 1),
              .bias = read_four("bias", 0),
              .color_space = read_name(texture, "sourceColorSpace", import)};
  read_placement(texture, import, input);
  return input;
}

}  // namespace

bool is_shader(const pxr::UsdShadeShader& shader, std::string_view name) {
  pxr::TfToken token;
  if (!shader || !shader.GetShaderId(&token)) return false;
  const std::string_view id = token.GetString();
  return id.substr(id.starts_with("ND_") ? 3 : 0).starts_with(name);
}

Input read_input(const pxr::UsdShadeShader& surface, const char* name, const Import& import) {
  const pxr::UsdAttribute source = source_of(surface, name);
  const pxr::UsdShadeShader shader = shader_of(source);
  if (!shader) return {.value = source};
  if (is_shader(shader, "UsdUVTexture")) return read_texture(source, import);
  if (is_shader(shader, "UsdPrimvarReader"))
    return {.primvar = read_name(shader, "varname", import)};
  import.warnings.add("leaving out the shader {}, which is none of UsdPreviewSurface's",
                      shader.GetPath().GetString());
  return {};
}

}  // namespace diorama::usd
