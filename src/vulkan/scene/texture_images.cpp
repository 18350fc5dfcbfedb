#include "vulkan/scene/texture_images.hpp"

#include <map>

namespace diorama::render::vulkan {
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
  return {.magnify = filter(sampler.magnify),
          .minify = filter(sampler.minify),
          .mips = sampler.mips == MipFilter::linear ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                    : VK_SAMPLER_MIPMAP_MODE_NEAREST,
          .use_mips = sampler.mips != MipFilter::none,
          .wrap_u = wrap(sampler.wrap_u),
          .wrap_v = wrap(sampler.wrap_v),
          .anisotropy = is_smooth(sampler) ? anisotropy : 1.0F};
}

class MipImage final : public StoredMips {
 public:
  MipImage(gpu::Context& context, const TextureRecipe& recipe)
      : context_(context), name_(label_of(recipe.source)), color_space_(recipe.use.color_space) {}

  // An image cannot gain or lose levels, so a new one takes over those that stay.
  void hold(const MipShape& shape, uint32_t first, std::span<const Image> added) override {
    const glm::uvec2 size = shape.size_of(first);
    gpu::OwnedImage image = context_.resources.create_image(
        name_, {.format = added.empty() ? image_->desc.format
                                        : vulkan_format(added.front().format, color_space_),
                .width = size.x,
                .height = size.y,
                .levels = shape.level_count - first,
                .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                         VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
                .is_shared = true});
    std::vector<std::span<const std::byte>> pixels;
    for (const Image& level : added) pixels.push_back(level.pixels.span());
    if (image_) context_.uploader.finish();  // It may have been written just now.
    context_.uploader.write(image.id(), pixels, image_.id());
    entries_.clear();
    image_ = std::move(image);
  }

  uint32_t entry(const Sampler& sampler, float anisotropy) override {
    const gpu::SamplerDesc desc = describe(sampler, anisotropy);
    gpu::OwnedTextureEntry& entry = entries_[desc];
    if (!entry) entry = context_.textures.add(image_->view, context_.resources.sampler(desc));
    return entry->index;
  }

 private:
  gpu::Context& context_;
  std::string name_;
  ColorSpace color_space_;
  gpu::OwnedImage image_;
  std::map<gpu::SamplerDesc, gpu::OwnedTextureEntry> entries_;
};

}  // namespace

std::unique_ptr<StoredMips> TextureImages::make_mips(const TextureRecipe& recipe) {
  return std::make_unique<MipImage>(context_, recipe);
}

}  // namespace diorama::render::vulkan
