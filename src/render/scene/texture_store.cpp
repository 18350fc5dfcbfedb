#include "render/scene/texture_store.hpp"

#include <algorithm>
#include <mutex>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "image/convert.hpp"
#include "image/mips.hpp"

namespace diorama::render {
namespace {

/// The mip chain from the first level that the device can hold, in a format that it should sample.
std::vector<Image> make_levels(const Texture& texture, const TextureUse& use, uint32_t largest_size,
                               bool keep_compressed) {
  std::vector<Image> levels = mip_chain(texture, use.mip_settings());
  std::erase_if(levels,
                [&](const Image& one) { return std::max(one.width, one.height) > largest_size; });
  if (keep_compressed) return levels;
  for (Image& level : levels) level = convert_image(level, PixelFormat::rgba8, use.color_space);
  return levels;
}

VkFormat vulkan_format(PixelFormat format, ColorSpace color_space) {
  const bool srgb = color_space == ColorSpace::srgb;
  if (format == PixelFormat::bc7)
    return srgb ? VK_FORMAT_BC7_SRGB_BLOCK : VK_FORMAT_BC7_UNORM_BLOCK;
  return srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
}

gpu::SamplerDesc describe(const Sampler& sampler, float anisotropy) {
  const auto filter = [](Filter one) {
    return one == Filter::nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
  };
  const auto wrap = [](Wrap one) {
    if (one == Wrap::repeat) return VK_SAMPLER_ADDRESS_MODE_REPEAT;
    return one == Wrap::mirrored_repeat ? VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT
                                        : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  };
  // Anisotropy would blur the hard texels that any other filter asks for.
  const bool smooth = sampler.magnify == Filter::linear && sampler.minify == Filter::linear &&
                      sampler.mips != MipFilter::none;
  return {.magnify = filter(sampler.magnify),
          .minify = filter(sampler.minify),
          .mips = sampler.mips == MipFilter::linear ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                    : VK_SAMPLER_MIPMAP_MODE_NEAREST,
          .use_mips = sampler.mips != MipFilter::none,
          .wrap_u = wrap(sampler.wrap_u),
          .wrap_v = wrap(sampler.wrap_v),
          .anisotropy = smooth ? anisotropy : 1.0F};
}

}  // namespace

uint32_t DeviceTexture::entry(gpu::Context& context, const Sampler& sampler, float anisotropy) {
  const gpu::SamplerDesc desc = describe(sampler, anisotropy);
  gpu::OwnedTextureEntry& entry = entries_[desc];
  if (!entry) entry = context.textures.add(image_->view, context.resources.sampler(desc));
  return entry.id().slot;
}

void TextureStore::configure(const TextureSettings& settings) {
  if (settings.keep_compressed != settings_.keep_compressed) known_.clear();
  settings_ = settings;
}

std::shared_ptr<DeviceTexture> TextureStore::request(const Table<Texture>& textures,
                                                     const TextureUse& use) {
  const Texture& source = textures[use.texture];
  std::weak_ptr<DeviceTexture>& known = known_[use];
  std::shared_ptr<DeviceTexture> texture = known.lock();
  if (!texture || texture->source_.file != source.file ||
      texture->source_.levels != source.levels) {
    known = texture = std::make_shared<DeviceTexture>(source);
    queued_.emplace_back(use, texture);
  }
  return texture;
}

void TextureStore::load_queued(Warnings& warnings, const ProgressCallback& progress) {
  if (queued_.empty()) return;
  const auto queued = std::exchange(queued_, {});
  std::erase_if(known_, [](const auto& known) { return known.second.expired(); });

  ProgressCounter counter(progress, "decoding textures", queued.size());
  std::mutex device_mutex;
  // Each is uploaded as soon as it is ready, so only a few are ever held decoded on the host.
  parallel_for(queued.size(), [&](size_t index) {
    const auto& [use, texture] = queued[index];
    std::vector<Image> levels;
    try {
      levels = make_levels(texture->source_, use, context_.device.capabilities().max_image_size,
                           settings_.keep_compressed);
    } catch (const Error& error) {
      warnings.add("{}: {}; drawing without it", label_of(texture->source_), error.what());
    }
    if (!levels.empty()) {
      const std::scoped_lock lock(device_mutex);
      upload(*texture, use.color_space, levels);
    }
    counter.advance();
  });
}

void TextureStore::upload(DeviceTexture& texture, ColorSpace color_space,
                          std::span<const Image> levels) {
  texture.image_ = context_.resources.create_image(
      label_of(texture.source_),
      {.format = vulkan_format(levels.front().format, color_space),
       .width = levels.front().width,
       .height = levels.front().height,
       .levels = static_cast<uint32_t>(levels.size()),
       .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
  std::vector<std::span<const std::byte>> pixels;
  for (const Image& level : levels) pixels.push_back(level.pixels.span());
  context_.uploader.write(texture.image_.id(), pixels);
}

}  // namespace diorama::render
