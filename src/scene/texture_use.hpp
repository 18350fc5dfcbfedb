#pragma once

#include <optional>
#include <string>
#include <vector>

#include <absl/functional/function_ref.h>

#include "diorama/material.hpp"
#include "image/mips.hpp"

namespace diorama {

/// One way of reading a texture. Its mips depend on it.
struct TextureUse {
  TextureId texture;
  ColorSpace color_space = ColorSpace::linear;
  bool alpha_is_coverage = false;
  uint8_t cutoff = 0;

  MipSettings mip_settings() const { return {color_space, alpha_is_coverage, cutoff}; }
  friend auto operator<=>(const TextureUse&, const TextureUse&) = default;
};

/// `map` is one of `material`'s own.
TextureUse use_of(const Material& material, const TextureMap& map);

/// The set of UVs that tangents must follow, if the material needs any. `has_texture` says which
/// maps count.
std::optional<uint8_t> tangent_uv_set(const Material& material,
                                      absl::FunctionRef<bool(const TextureMap&)> has_texture);

/// What to call a texture in a message.
const std::string& label_of(const Texture& texture);

/// The texture's whole mip chain, all `rgba8` or all `bc7`; it is `bc7` only if it was stored so.
/// Throws `Error` if the texture cannot be decoded.
std::vector<Image> mip_chain(const Texture& texture, const MipSettings& settings);

}  // namespace diorama
