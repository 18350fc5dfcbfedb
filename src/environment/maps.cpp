#include "environment/maps.hpp"

#include <glm/gtc/packing.hpp>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "environment/albedo_table.hpp"
#include "environment/prefilter.hpp"
#include "environment/studio.hpp"
#include "image/convert.hpp"
#include "image/mips.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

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

}  // namespace

size_t FilteredMaps::size_in_bytes() { return size_of_maps; }

std::span<const HalfTexel> FilteredMaps::reflection(uint32_t level) const {
  return view_as<HalfTexel>(bytes).subspan(reflection_start(level),
                                           cube_texels(reflection_size >> level));
}

std::span<const HalfTexel> FilteredMaps::irradiance() const {
  return view_as<HalfTexel>(bytes).first(albedo_start).subspan(irradiance_start);
}

std::span<const HalfTexel> FilteredMaps::albedo_table() const {
  return view_as<HalfTexel>(bytes).first(sources_start).subspan(albedo_start);
}

EnvironmentSources FilteredMaps::sources() const {
  return load_unaligned<EnvironmentSources>(&bytes[sources_start * sizeof(HalfTexel)]);
}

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

FilteredMaps filter_environment(const Image& radiance, const ProgressCallback& progress) {
  const Prefiltered filtered = prefilter(radiance, progress);
  std::vector<HalfTexel> texels;
  for (const CubeMap& level : filtered.reflection) append_texels(texels, level.texels());
  append_texels(texels, filtered.irradiance.texels());
  append_texels(texels, make_albedo_table());
  const auto sources =
      std::bit_cast<std::array<HalfTexel, sizeof(EnvironmentSources) / sizeof(HalfTexel)>>(
          filtered.sources);
  texels.insert(texels.end(), sources.begin(), sources.end());
  return {share_bytes(SharedArray(std::move(texels)))};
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
