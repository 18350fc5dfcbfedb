#include "scene/texture_use.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/levels.hpp"

namespace diorama {

TextureUse use_of(const Material& material, const TextureMap& map) {
  const bool is_base_color = &map == &material.base_color_map;
  const bool is_color = is_base_color || &map == &material.emissive_map;
  return {map.texture, is_color ? ColorSpace::srgb : ColorSpace::linear,
          is_base_color && material.alpha_mode != AlphaMode::opaque};
}

const std::string& label_of(const Texture& texture) {
  static const std::string unnamed = "an unnamed texture";
  if (!texture.origin.empty()) return texture.origin;
  return texture.name.empty() ? unnamed : texture.name;
}

std::vector<Image> mip_chain(const Texture& texture, const MipSettings& settings) {
  std::vector<Image> levels = texture.levels.empty() ? decode_levels(texture.file) : texture.levels;
  const uint32_t width = levels.front().width;
  const uint32_t height = levels.front().height;
  const uint32_t count = mip_level_count(width, height);
  for (uint32_t level = 0; level < levels.size(); ++level) {
    validate(levels[level]);
    if (level >= count || levels[level].width != std::max(1U, width >> level) ||
        levels[level].height != std::max(1U, height >> level)) {
      fail("mip level {} is not half the size of the one before", level);
    }
  }
  if (std::ranges::count(levels, PixelFormat::bc7, &Image::format) == count) return levels;
  for (Image& level : levels)
    level = convert_image(level, PixelFormat::rgba8, settings.color_space);
  complete_mips(levels, settings);
  return levels;
}

}  // namespace diorama
