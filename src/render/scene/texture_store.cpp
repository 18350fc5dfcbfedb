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

const std::string& label(const Texture& texture) {
  static const std::string unnamed = "an unnamed texture";
  if (!texture.origin.empty()) return texture.origin;
  return texture.name.empty() ? unnamed : texture.name;
}

/// The whole mip chain as bytes, starting at the first level that fits `largest_size`.
std::vector<Image> make_levels(const Texture& texture, const TextureUse& use,
                               uint32_t largest_size) {
  std::vector<Image> levels = texture.levels;
  if (levels.empty()) levels.push_back(decode_image(texture.file));
  const uint32_t width = levels.front().width;
  const uint32_t height = levels.front().height;
  for (uint32_t level = 0; level < levels.size(); ++level) {
    validate(levels[level]);
    if (level >= mip_level_count(width, height) ||
        levels[level].width != std::max(1U, width >> level) ||
        levels[level].height != std::max(1U, height >> level)) {
      fail("mip level {} is not half the size of the one before", level);
    }
    levels[level] = convert_image(levels[level], PixelFormat::rgba8, use.color_space);
  }
  complete_mips(levels, {use.color_space, use.alpha_is_coverage});
  std::erase_if(levels,
                [&](const Image& one) { return std::max(one.width, one.height) > largest_size; });
  return levels;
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
      levels = make_levels(texture->source_, use, context_.device.capabilities().max_image_size);
    } catch (const Error& error) {
      warnings.add("{}: {}; drawing without it", label(texture->source_), error.what());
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
      label(texture.source_),
      {.format =
           color_space == ColorSpace::srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
       .width = levels.front().width,
       .height = levels.front().height,
       .levels = static_cast<uint32_t>(levels.size()),
       .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
  std::vector<std::span<const std::byte>> pixels;
  for (const Image& level : levels) pixels.push_back(level.pixels.span());
  context_.uploader.write(texture.image_.id(), pixels);
}

}  // namespace diorama::render
