#pragma once

#include <string>
#include <vector>

#include "diorama/material.hpp"
#include "image/mips.hpp"

namespace diorama {

/// One way of reading a texture. Its mips depend on it.
struct TextureUse {
  TextureId texture;
  ColorSpace color_space = ColorSpace::linear;
  bool alpha_is_coverage = false;

  MipSettings mip_settings() const { return {color_space, alpha_is_coverage}; }
  friend auto operator<=>(const TextureUse&, const TextureUse&) = default;
};

/// `map` is one of `material`'s own.
TextureUse use_of(const Material& material, const TextureMap& map);

/// What to call a texture in a message.
const std::string& label_of(const Texture& texture);

/// The texture's whole mip chain, all `rgba8` or all `bc7`; it is `bc7` only if it was stored so.
/// Throws `Error` if the texture cannot be decoded.
std::vector<Image> mip_chain(const Texture& texture, const MipSettings& settings);

}  // namespace diorama
