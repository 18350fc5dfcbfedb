#include "plan/textures/residency.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace diorama::render {
namespace {

/// Returns the bytes that the targets take.
uint64_t set_targets(std::span<Residency* const> textures, uint32_t blur, bool keep_resident) {
  uint64_t bytes = 0;
  for (Residency* texture : textures) {
    const uint32_t none = texture->shape.level_count;
    const uint32_t wanted =
        texture->needed < none ? std::min(texture->needed + blur, none - 1) : none;
    const uint32_t kept =
        keep_resident ? texture->resident : std::max(texture->resident, texture->shape.thumbnail());
    texture->target = std::min(wanted, kept);
    bytes += texture->shape.bytes_from(texture->target);
  }
  return bytes;
}

}  // namespace

uint64_t MipShape::bytes_from(uint32_t level) const {
  uint64_t texels = 0;
  for (; level < level_count; ++level) texels += uint64_t{size_of(level).x} * size_of(level).y;
  return texels * texel_size;
}

uint32_t MipShape::level_for(float pixels_per_uv) const {
  const float texels_per_pixel = std::sqrt(static_cast<float>(size.x) * size.y) / pixels_per_uv;
  const auto level = static_cast<uint32_t>(texels_per_pixel > 1 ? std::ilogb(texels_per_pixel) : 0);
  // Past an odd side, the levels are not exact halves, and a shorter chain would filter otherwise.
  const auto halvings = static_cast<uint32_t>(std::countr_zero(size.x | size.y));
  return std::max(finest, std::min(level, halvings));
}

uint32_t MipShape::thumbnail() const {
  constexpr uint32_t thumbnail_levels = 7;
  return level_count - std::min(level_count, thumbnail_levels);
}

uint32_t choose_targets(std::span<Residency* const> textures, uint64_t budget) {
  constexpr uint32_t most_blur = 16;
  uint32_t blur = 0;
  while (set_targets(textures, blur, true) > budget &&
         set_targets(textures, blur, false) > budget && blur < most_blur) {
    ++blur;
  }
  // Decoding a file again for each finer level would cost more than the memory is worth.
  uint64_t all_whole = 0;
  for (const Residency* texture : textures)
    all_whole += texture->shape.bytes_from(texture->shape.finest);
  for (Residency* texture : textures) {
    const MipShape& shape = texture->shape;
    const bool decodes_again = !shape.has_stored_mips && texture->target < texture->resident &&
                               texture->resident < shape.level_count;
    if (decodes_again && all_whole <= budget) texture->target = shape.finest;
  }
  return blur;
}

}  // namespace diorama::render
