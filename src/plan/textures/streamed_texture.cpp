#include "plan/textures/streamed_texture.hpp"

#include "base/fail.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "shading/scene_data.h"

namespace diorama::render {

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

void StreamedTexture::demand(float pixels_per_uv) {
  residency.needed = std::min(residency.needed, residency.shape.level_for(pixels_per_uv));
}

void StreamedTexture::extend(std::span<const Image> levels) {
  if (!mean_color)
    mean_color =
        convert_image(levels.back(), PixelFormat::rgba32f, recipe_.use.color_space).pixel(0, 0);
  hold(residency.resident - static_cast<uint32_t>(levels.size()), levels);
}

void StreamedTexture::trim(uint32_t level) { hold(level, {}); }

void StreamedTexture::hold(uint32_t first, std::span<const Image> added) {
  mips_->hold(residency.shape, first, added);
  residency.resident = first;
  ++version;
}

uint32_t StreamedTexture::entry(const Sampler& sampler, float anisotropy) {
  if (residency.resident == residency.shape.level_count) return no_entry;
  return mips_->entry(sampler, anisotropy);
}

}  // namespace diorama::render
