#include "scene/texture_use.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"

namespace diorama {

TextureUse use_of(const Material& material, const TextureMap& map) {
  const bool is_base_color = &map == &material.base_color_map;
  const std::array colors{&material.base_color_map,     &material.emissive_map,
                          &material.specular.color_map, &material.diffuse_transmission.color_map,
                          &material.sheen.color_map,    &material.specular_glossiness.map};
  TextureUse use{map.texture,
                 std::ranges::count(colors, &map) > 0 ? ColorSpace::srgb : ColorSpace::linear,
                 is_base_color && material.alpha_mode != AlphaMode::opaque};
  const float cutoff = std::ceil(255 * material.alpha_cutoff / material.base_color.a);
  if (is_base_color && material.alpha_mode == AlphaMode::mask && cutoff > 0 && cutoff < 256) {
    use.cutoff = static_cast<uint8_t>(cutoff);
  }
  return use;
}

std::optional<uint8_t> tangent_uv_set(const Material& material,
                                      absl::FunctionRef<bool(const TextureMap&)> has_texture) {
  const auto set_of = [](const TextureMap& map) -> uint8_t { return map.uv_set != 0 ? 1 : 0; };
  if (material.unlit) return std::nullopt;
  if (has_texture(material.normal_map)) return set_of(material.normal_map);
  if (material.clearcoat.strength > 0 && has_texture(material.clearcoat.normal_map)) {
    return set_of(material.clearcoat.normal_map);
  }
  if (material.anisotropy.strength > 0) return set_of(material.anisotropy.map);
  return std::nullopt;
}

const std::string& label_of(const Texture& texture) {
  static const std::string unnamed = "an unnamed texture";
  if (!texture.origin.empty()) return texture.origin;
  return texture.name.empty() ? unnamed : texture.name;
}

std::vector<Image> mip_chain(const Texture& texture, const MipSettings& settings) {
  std::vector<Image> levels =
      texture.levels.empty() ? decode_levels(texture.file, settings.color_space) : texture.levels;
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

Texture read_texture(const std::filesystem::path& path) {
  Texture texture{.name = path.stem(), .origin = path, .file = read_file(path)};
  with_context(path.string(), [&] { read_image_header(texture.file.span()); });
  return texture;
}

Image thumbnail(const Texture& texture, uint32_t size) {
  const std::vector<Image> levels = mip_chain(texture, {ColorSpace::srgb});
  const auto fits = [&](const Image& level) {
    return std::max(level.width, level.height) <= std::max(size, 1U);
  };
  return convert_image(*std::ranges::find_if(levels, fits), PixelFormat::rgba8, ColorSpace::srgb);
}

}  // namespace diorama
