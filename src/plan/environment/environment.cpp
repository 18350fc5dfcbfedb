#include "plan/environment/environment.hpp"

#include <glm/gtc/packing.hpp>

#include "base/bytes.hpp"
#include "base/disk_cache.hpp"
#include "base/fail.hpp"
#include "base/hash.hpp"
#include "image/convert.hpp"
#include "image/mips.hpp"
#include "plan/environment/albedo_table.hpp"
#include "plan/environment/prefilter.hpp"
#include "plan/environment/studio.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

/// Raise this whenever the studio, the filtering or the albedo table changes.
constexpr uint32_t cache_version = 3;
constexpr uintmax_t most_cache_bytes = 256 << 20;
constexpr float largest_half = 65504;

constexpr size_t cube_texels(size_t side) { return 6 * side * side; }

constexpr size_t reflection_start(uint32_t level) {
  size_t start = 0;
  for (uint32_t finer = 0; finer < level; ++finer) start += cube_texels(reflection_size >> finer);
  return start;
}

constexpr size_t irradiance_start = reflection_start(reflection_levels);
constexpr size_t albedo_start = irradiance_start + cube_texels(irradiance_size);
constexpr size_t sources_start = albedo_start + size_t{albedo_table_size} * albedo_table_size;
constexpr size_t size_of_maps = sources_start * sizeof(HalfTexel) + sizeof(EnvironmentSources);

template <class Colors>
void append_texels(std::vector<HalfTexel>& texels, const Colors& colors, float scale = 1) {
  for (const auto& color : colors) {
    glm::vec4 texel(0);
    for (glm::length_t i = 0; i < color.length(); ++i)
      texel[i] = std::min(color[i] / scale, largest_half);
    texels.push_back(glm::packHalf4x16(texel));
  }
}

/// Linear floats, with NaN and negative values made black and infinite ones merely very bright.
Image clean_radiance(const Image& image) {
  if (image.pixels.empty()) return make_studio();
  with_context("the environment", [&] { validate(image); });
  Image radiance = convert_image(image, PixelFormat::rgba32f, ColorSpace::srgb);
  const std::span<const float> values = view_as<float>(radiance.pixels);
  radiance.pixels = share_bytes(SharedArray<float>::build(values.size(), [&](std::span<float> out) {
    std::ranges::transform(values, out.begin(),
                           [](float value) { return value > 0 ? std::min(value, 1e9F) : 0.0F; });
  }));
  return radiance;
}

}  // namespace

Environment::Environment(const std::filesystem::path& cache_folder)
    : cache_folder_(cache_folder.empty() ? "" : cache_folder / "environments") {}

void Environment::update(const Image& image, const ProgressCallback& progress) {
  if (maps_.empty() || image != source_) {
    maps_ = find_or_prefilter(image, progress);
    sources_ = load_unaligned<EnvironmentSources>(&maps_[sources_start * sizeof(HalfTexel)]);
    revision_ = next_revision();
  }
  source_ = image;
}

std::span<const HalfTexel> Environment::reflection(uint32_t level) const {
  return view_as<HalfTexel>(maps_).subspan(reflection_start(level),
                                           cube_texels(reflection_size >> level));
}

std::span<const HalfTexel> Environment::irradiance() const {
  return view_as<HalfTexel>(maps_).first(albedo_start).subspan(irradiance_start);
}

std::span<const HalfTexel> Environment::albedo_table() const {
  return view_as<HalfTexel>(maps_).first(sources_start).subspan(albedo_start);
}

Image Environment::radiance() const { return clean_radiance(source_); }

/// The texels of the reflection map, the irradiance map and the albedo table; then the sources.
Bytes Environment::find_or_prefilter(const Image& image, const ProgressCallback& progress) const {
  const std::filesystem::path entry =
      cache_folder_ / fmt::format("{}x{}-{:016x}", image.width, image.height,
                                  hash_bytes(image.pixels, cache_version));
  if (!cache_folder_.empty()) {
    const std::optional<Bytes> cached = read_cache_entry(entry);
    if (cached && cached->size() == size_of_maps) return *cached;
  }

  const Prefiltered filtered = prefilter(clean_radiance(image), progress);
  std::vector<HalfTexel> texels;
  for (const CubeMap& level : filtered.reflection) append_texels(texels, level.texels());
  append_texels(texels, filtered.irradiance.texels());
  append_texels(texels, make_albedo_table());
  const auto sources =
      std::bit_cast<std::array<HalfTexel, sizeof(EnvironmentSources) / sizeof(HalfTexel)>>(
          filtered.sources);
  texels.insert(texels.end(), sources.begin(), sources.end());
  Bytes maps = share_bytes(SharedArray(std::move(texels)));
  if (!cache_folder_.empty()) {
    write_cache_entry(entry, maps);
    trim_cache_folder(cache_folder_, most_cache_bytes);
  }
  return maps;
}

Panorama make_panorama(Image radiance, uint32_t largest_side) {
  while (std::max(radiance.width, radiance.height) > largest_side)
    radiance = next_mip(radiance, {});
  // A sun may be too bright for half floats. A larger scale would cost the dark parts their
  // precision.
  constexpr float largest_scale = 256;
  const float brightest = std::ranges::max(view_as<float>(radiance.pixels));
  Panorama panorama{.size = {radiance.width, radiance.height},
                    .scale = std::clamp(brightest / largest_half, 1.0F, largest_scale)};
  append_texels(panorama.texels, view_as<glm::vec4>(radiance.pixels), panorama.scale);
  return panorama;
}

}  // namespace diorama::render
