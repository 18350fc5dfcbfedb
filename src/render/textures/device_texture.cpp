#include "render/textures/device_texture.hpp"

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "render/scene/scene_data.h"

namespace diorama::render {
namespace {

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

MipShape TextureRecipe::shape(uint32_t largest_side) const {
  MipShape shape;
  if (source.levels.empty()) {
    const ImageHeader header = read_image_header(source.file);
    shape.size = {header.width, header.height};
  } else {
    validate(source.levels.front());
    shape.size = {source.levels.front().width, source.levels.front().height};
  }
  shape.level_count = mip_level_count(shape.size.x, shape.size.y);
  while (std::max(shape.size.x, shape.size.y) >> shape.finest > largest_side) ++shape.finest;
  shape.has_stored_mips = source.levels.size() == shape.level_count;
  if (keep_compressed && shape.has_stored_mips &&
      source.levels.front().format == PixelFormat::bc7) {
    shape.texel_size = 1;
  }
  return shape;
}

std::vector<Image> TextureRecipe::make_levels(const MipShape& shape, uint32_t first,
                                              uint32_t end) const {
  const std::vector<Image> chain = mip_chain(source, use.mip_settings());
  if (glm::uvec2(chain.front().width, chain.front().height) != shape.size) {
    fail("its size is not the one that its header gives");
  }
  std::vector<Image> levels(chain.begin() + first, chain.begin() + end);
  if (keep_compressed) return levels;
  for (Image& level : levels) level = convert_image(level, PixelFormat::rgba8, use.color_space);
  return levels;
}

void DeviceTexture::demand(float pixels_per_uv) {
  residency.needed = std::min(residency.needed, residency.shape.level_for(pixels_per_uv));
}

void DeviceTexture::extend(gpu::Context& context, std::span<const Image> levels) {
  replace_image(context, vulkan_format(levels.front().format, recipe_.use.color_space),
                residency.resident - static_cast<uint32_t>(levels.size()), levels);
}

void DeviceTexture::trim(gpu::Context& context, uint32_t level) {
  replace_image(context, image_->desc.format, level, {});
}

// An image cannot gain or lose levels, so a new one takes over those that stay.
void DeviceTexture::replace_image(gpu::Context& context, VkFormat format, uint32_t first,
                                  std::span<const Image> levels) {
  const glm::uvec2 size = residency.shape.size_of(first);
  gpu::OwnedImage image = context.resources.create_image(
      label_of(recipe_.source),
      {.format = format,
       .width = size.x,
       .height = size.y,
       .levels = residency.shape.level_count - first,
       .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
  std::vector<std::span<const std::byte>> pixels;
  for (const Image& level : levels) pixels.push_back(level.pixels.span());
  context.uploader.write(image.id(), pixels, image_.id());
  entries_.clear();
  image_ = std::move(image);
  residency.resident = first;
  ++version;
}

uint32_t DeviceTexture::entry(gpu::Context& context, const Sampler& sampler, float anisotropy) {
  if (!image_) return no_entry;
  const gpu::SamplerDesc desc = describe(sampler, anisotropy);
  gpu::OwnedTextureEntry& entry = entries_[desc];
  if (!entry) entry = context.textures.add(image_->view, context.resources.sampler(desc));
  return entry->index;
}

}  // namespace diorama::render
