#include "usd/textures.hpp"

#include "formats/diagnose.hpp"
#include "formats/text.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"
#include "image/pixels.hpp"
#include "image/resize.hpp"
#include "usd/stage.hpp"

namespace diorama::usd {
namespace {

std::array<uint8_t, 256> tabulate(const ChannelSource& source) {
  std::array<uint8_t, 256> table{};
  for (size_t i = 0; i < table.size(); ++i) {
    const float stored = static_cast<float>(i) / 255;
    const float value = std::clamp(
        (source.from_srgb ? srgb_to_linear(stored) : stored) * source.scale + source.bias, 0.0F,
        1.0F);
    table[i] = std::lrint(255 * (source.to_srgb ? linear_to_srgb(value) : value));
  }
  return table;
}

/// The one file whose channels all stay where and as they are, if there is one.
std::string whole_file(const Textures::Layout& layout) {
  std::string file;
  for (int i = 0; i < 4; ++i) {
    const ChannelSource& source = layout[i];
    if (source.file.empty()) continue;
    if (file.empty()) file = source.file;
    if (source != ChannelSource{file, i, 1, 0, source.to_srgb, source.to_srgb}) return {};
  }
  return file;
}

Image decode(const Texture& texture) {
  return with_context(quote(texture.name), [&] {
    return convert_image(decode_levels(texture.file).front(), PixelFormat::rgba8,
                         ColorSpace::linear);
  });
}

}  // namespace

bool Textures::load(const Input& input) {
  if (!input.is_textured()) return false;
  const std::string& name = input.file.GetAssetPath();
  if (files_.contains(input.file.GetResolvedPath())) return true;
  try {
    if (name.find("<UDIM>") != name.npos) fail("{} is a set of UDIM tiles", quote(name));
    const Bytes file = read_asset(input.file);
    if (file.empty()) fail("{} not found", quote(name));
    check_image(file, quote(name));
    files_[input.file.GetResolvedPath()] = {.name = std::filesystem::path(name).filename(),
                                            .file = file};
    return true;
  } catch (const Error& error) {
    import_.warnings.add("{}; going on without it", error.what());
    return false;
  }
}

TextureId Textures::make(const Layout& layout) try {
  const std::string file = whole_file(layout);
  const auto [found, is_new] = made_.try_emplace(file.empty() ? layout : Layout{{{file, -1}}});
  if (is_new)
    found->second = import_.scene.textures.add(file.empty() ? pack(layout) : files_.at(file));
  return found->second;
} catch (const Error& error) {
  import_.warnings.add("{}; going on without it", error.what());
  return {};
}

bool Textures::is_opaque(const Input& input) const {
  return !read_image_header(files_.at(input.file.GetResolvedPath()).file).may_have_alpha;
}

Texture Textures::pack(const Layout& layout) const {
  std::map<std::string, Image> images;
  glm::uvec2 size(0);
  for (const ChannelSource& source : layout) {
    if (source.file.empty() || images.contains(source.file)) continue;
    const Image& image = images[source.file] = decode(files_.at(source.file));
    size = glm::max(size, {image.width, image.height});
  }
  for (auto& [file, image] : images) {
    if (size != glm::uvec2(image.width, image.height))
      image = resize(image, size.x, size.y, {ColorSpace::linear});
  }
  const Image packed = build_image<Rgba8>(size.x, size.y, [&](std::span<Rgba8> out) {
    std::ranges::fill(out, Rgba8(255));
    for (int channel = 0; channel < 4; ++channel) {
      const ChannelSource& source = layout[channel];
      if (source.file.empty()) continue;
      const std::array<uint8_t, 256> table = tabulate(source);
      const std::span<const Rgba8> in = pixels_of<Rgba8>(images.at(source.file));
      for (size_t i = 0; i < out.size(); ++i) out[i][channel] = table[in[i][source.channel]];
    }
  });
  return {.name = files_.at(images.begin()->first).name, .levels = {packed}};
}

}  // namespace diorama::usd
