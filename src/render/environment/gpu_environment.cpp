#include "render/environment/gpu_environment.hpp"

#include <glm/gtc/packing.hpp>

#include "base/disk_cache.hpp"
#include "base/fail.hpp"
#include "base/hash.hpp"
#include "image/convert.hpp"
#include "image/mips.hpp"
#include "render/environment/albedo_table.hpp"
#include "render/environment/light_table.hpp"
#include "render/environment/prefilter.hpp"
#include "render/environment/studio.hpp"
#include "render/lighting_data.h"

namespace diorama::render {
namespace {

/// Raise this whenever the studio, the filtering or the albedo table changes.
constexpr uint32_t cache_version = 3;
constexpr uintmax_t most_cache_bytes = 256 << 20;

constexpr float largest_half = 65504;

/// Four half floats.
using Texel = uint64_t;

constexpr gpu::ImageDesc reflection_desc{
    .width = reflection_size, .height = reflection_size, .levels = reflection_levels, .cube = true};
constexpr gpu::ImageDesc irradiance_desc{
    .width = irradiance_size, .height = irradiance_size, .cube = true};
constexpr gpu::ImageDesc albedo_table_desc{.width = albedo_table_size, .height = albedo_table_size};

size_t level_size(const gpu::ImageDesc& desc, uint32_t level) {
  return sizeof(Texel) * (desc.width >> level) * (desc.height >> level) * desc.whole().layerCount;
}

size_t size_of_maps() {
  size_t size = sizeof(EnvironmentSources);
  for (const gpu::ImageDesc& desc : {reflection_desc, irradiance_desc, albedo_table_desc}) {
    for (uint32_t level = 0; level < desc.levels; ++level) size += level_size(desc, level);
  }
  return size;
}

template <class Colors>
void append_texels(std::vector<Texel>& texels, const Colors& colors, float scale = 1) {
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

GpuEnvironment::GpuEnvironment(gpu::Context& context, const std::filesystem::path& cache_folder)
    : context_(context), cache_folder_(cache_folder.empty() ? "" : cache_folder / "environments") {}

void GpuEnvironment::update(const Image& image, EnvironmentNeeds needs,
                            const ProgressCallback& progress) {
  if (!albedo_table_ || image != source_) {
    const Bytes maps = find_or_prefilter(image, progress);
    std::span<const std::byte> rest = maps;
    albedo_table_ = {};
    panorama_ = {};
    light_table_ = {};
    reflection_ = upload("reflection map", reflection_desc, rest);
    irradiance_ = upload("irradiance map", irradiance_desc, rest);
    albedo_table_ = upload("albedo table", albedo_table_desc, rest);
    sources_ = load_unaligned<EnvironmentSources>(rest.data());
  }
  source_ = image;
  const bool lacks_table = needs == EnvironmentNeeds::light_table && !light_table_;
  const bool lacks_panorama = needs != EnvironmentNeeds::maps && !panorama_;
  if (!lacks_table && !lacks_panorama) return;

  Image radiance = clean_radiance(image);
  if (lacks_table) {
    const std::vector<float> table = make_light_table(radiance);
    const std::span<const std::byte> bytes = std::as_bytes(std::span(table));
    light_table_ = context_.resources.create_buffer("light table", {bytes.size()});
    context_.uploader.write(light_table_.id(), 0, bytes);
  }
  if (!lacks_panorama) return;

  while (std::max(radiance.width, radiance.height) >
         context_.device.capabilities().max_image_size) {
    radiance = next_mip(radiance, {});
  }
  std::vector<Texel> texels;
  // A sun may be too bright for half floats. A larger scale would cost the dark parts their
  // precision.
  constexpr float largest_scale = 256;
  const float brightest = std::ranges::max(view_as<float>(radiance.pixels));
  panorama_scale_ = std::clamp(brightest / largest_half, 1.0F, largest_scale);
  append_texels(texels, view_as<glm::vec4>(radiance.pixels), panorama_scale_);
  std::span<const std::byte> bytes = std::as_bytes(std::span(texels));
  panorama_ = upload("panorama", {.width = radiance.width, .height = radiance.height}, bytes);
}

FrameEnvironment GpuEnvironment::import(graph::Graph& graph) const {
  const auto import = [&](const char* name, const gpu::OwnedImage& image) {
    return image ? graph.import_image(name, image) : graph::ImageRef{};
  };
  return {import("reflection map", reflection_),
          import("irradiance map", irradiance_),
          import("albedo table", albedo_table_),
          import("panorama", panorama_),
          light_table_ ? graph.import_buffer("light table", light_table_.id()) : graph::BufferRef(),
          sources_,
          panorama_scale_};
}

/// The texels of the reflection map, the irradiance map and the albedo table; then the sources.
Bytes GpuEnvironment::find_or_prefilter(const Image& image,
                                        const ProgressCallback& progress) const {
  const std::filesystem::path entry =
      cache_folder_ / fmt::format("{}x{}-{:016x}", image.width, image.height,
                                  hash_bytes(image.pixels, cache_version));
  if (!cache_folder_.empty()) {
    const std::optional<Bytes> cached = read_cache_entry(entry);
    if (cached && cached->size() == size_of_maps()) return *cached;
  }

  const Prefiltered filtered = prefilter(clean_radiance(image), progress);
  std::vector<Texel> texels;
  for (const CubeMap& level : filtered.reflection) append_texels(texels, level.texels());
  append_texels(texels, filtered.irradiance.texels());
  append_texels(texels, make_albedo_table());
  const auto sources = std::bit_cast<std::array<Texel, sizeof(EnvironmentSources) / sizeof(Texel)>>(
      filtered.sources);
  texels.insert(texels.end(), sources.begin(), sources.end());
  Bytes maps = share_bytes(SharedArray(std::move(texels)));
  if (!cache_folder_.empty()) {
    write_cache_entry(entry, maps);
    trim_cache_folder(cache_folder_, most_cache_bytes);
  }
  return maps;
}

/// Takes the image's texels off the front of `texels`.
gpu::OwnedImage GpuEnvironment::upload(const std::string& name, gpu::ImageDesc desc,
                                       std::span<const std::byte>& texels) {
  desc.format = VK_FORMAT_R16G16B16A16_SFLOAT;
  desc.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  std::vector<std::span<const std::byte>> levels;
  for (uint32_t level = 0; level < desc.levels; ++level) {
    levels.push_back(texels.first(level_size(desc, level)));
    texels = texels.subspan(levels.back().size());
  }
  gpu::OwnedImage image = context_.resources.create_image(name, desc);
  context_.uploader.write(image.id(), levels);
  return image;
}

}  // namespace diorama::render
