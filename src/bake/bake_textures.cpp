#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "bake/steps.hpp"
#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "image/convert.hpp"
#include "image/resize.hpp"
#include "scene/drop_map.hpp"
#include "scene/texture_use.hpp"

namespace diorama {
namespace {

/// Gives each use of a texture a row of its own, and returns the uses.
std::vector<TextureUse> separate_uses(Scene& scene) {
  std::map<TextureUse, TextureId> row_of;
  std::set<TextureId> taken;
  std::vector<TextureUse> uses;
  for (const MaterialId id : scene.materials.ids()) {
    Material& material = scene.materials.edit(id);
    for_each_map(material, [&](TextureMap& map) {
      if (!scene.textures.contains(map.texture)) return;
      const auto [found, is_new] = row_of.try_emplace(use_of(material, map), map.texture);
      if (is_new && !taken.insert(map.texture).second) {
        found->second = scene.textures.add(scene.textures[map.texture]);
      }
      map.texture = found->second;
      if (is_new) uses.push_back(use_of(material, map));
    });
  }
  return uses;
}

std::vector<Image> limit_size(std::vector<Image> levels, uint32_t limit,
                              const MipSettings& settings) {
  const auto fits = [&](const Image& one) { return std::max(one.width, one.height) <= limit; };
  if (limit == 0 || fits(levels.front())) return levels;
  const auto first_fitting = std::ranges::find_if(levels, fits);
  if (std::max(first_fitting->width, first_fitting->height) == limit) {
    return {first_fitting, levels.end()};
  }
  const Image larger = convert_image(first_fitting[-1], PixelFormat::rgba8, settings.color_space);
  const double scale = static_cast<double>(limit) / std::max(larger.width, larger.height);
  const auto scaled = [&](uint32_t side) {
    return std::max<uint32_t>(1, std::lround(side * scale));
  };
  levels = {resize(larger, scaled(larger.width), scaled(larger.height), settings)};
  complete_mips(levels, settings);
  return levels;
}

/// A small texture is often a palette or pixel art, whose every texel is seen magnified. It costs
/// little as it is, so it is compressed only if no texel strays far.
bool compression_harms(const Image& original, const Image& compressed) {
  constexpr size_t small_texture = size_t{256} * 256;
  constexpr int visible_error = 12;
  if (size_t{original.width} * original.height > small_texture) return false;
  const Image decoded = convert_image(compressed, PixelFormat::rgba8, ColorSpace::linear);
  return !std::ranges::equal(original.pixels, decoded.pixels, [](std::byte a, std::byte b) {
    return std::abs(static_cast<int>(a) - static_cast<int>(b)) <= visible_error;
  });
}

std::vector<Image> bake_levels(const Texture& texture, const TextureUse& use,
                               const BakeOptions& options) {
  std::vector<Image> levels = limit_size(mip_chain(texture, use.mip_settings()),
                                         options.max_texture_size, use.mip_settings());
  if (!options.compress_textures || levels.front().format == PixelFormat::bc7) return levels;
  std::vector<Image> compressed(levels.size());
  std::ranges::transform(levels, compressed.begin(), [&](const Image& level) {
    return convert_image(level, PixelFormat::bc7, use.color_space);
  });
  return compression_harms(levels.front(), compressed.front()) ? levels : compressed;
}

void drop_textures(Scene& scene, const std::set<TextureId>& textures) {
  if (textures.empty()) return;
  for (const MaterialId id : scene.materials.ids()) {
    Material& material = scene.materials.edit(id);
    for_each_map(material, [&](TextureMap& map) {
      if (textures.contains(map.texture)) drop_map(material, map);
    });
  }
  for (const TextureId texture : textures) scene.textures.erase(texture);
}

}  // namespace

void bake_textures(Scene& scene, const BakeOptions& options, Warnings& warnings) {
  const std::vector<TextureUse> uses = separate_uses(scene);
  std::vector<std::vector<Image>> results(uses.size());
  Warnings transient_errors;
  ProgressCounter counter(options.progress, "baking textures", uses.size());
  parallel_for(uses.size(), [&](size_t index) {
    const Texture& texture = scene.textures[uses[index].texture];
    try {
      results[index] = bake_levels(texture, uses[index], options);
    } catch (const Error& error) {
      warnings.add("{}: {}; baking without it", label_of(texture), error.what());
      if (is_transient(error)) transient_errors.add("{}: {}", label_of(texture), error.what());
    }
    counter.advance();
  });

  std::ranges::move(transient_errors.take(), std::back_inserter(scene.source.transient_errors));

  std::set<TextureId> failed;
  for (size_t index = 0; index < uses.size(); ++index) {
    if (results[index].empty()) {
      failed.insert(uses[index].texture);
      continue;
    }
    Texture& texture = scene.textures.edit(uses[index].texture);
    texture.file = {};
    texture.levels = std::move(results[index]);
  }
  drop_textures(scene, failed);
}

}  // namespace diorama
