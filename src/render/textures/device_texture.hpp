#pragma once

#include <map>

#include "diorama/texture.hpp"
#include "gpu/context.hpp"
#include "render/textures/residency.hpp"
#include "scene/texture_use.hpp"

namespace diorama::render {

/// How to get a texture's mips ready for a device. Any thread may use a copy.
struct TextureRecipe {
  Texture source;
  TextureUse use;
  bool keep_compressed = false;

  /// Reads no more than a header. Throws `Error` if that shows the texture to be unusable.
  MipShape shape(uint32_t largest_side) const;

  /// The levels from `first` up to `end`, in a format that the device should sample.
  std::vector<Image> make_levels(const MipShape& shape, uint32_t first, uint32_t end) const;
};

/// A texture whose coarser mips are on the device, as many as have been needed.
class DeviceTexture {
 public:
  explicit DeviceTexture(TextureRecipe recipe) : recipe_(std::move(recipe)) {}

  const TextureRecipe& recipe() const { return recipe_; }

  /// Asks for the mips that show it at this many pixels to a unit of its UVs.
  void demand(float pixels_per_uv);

  /// Adds the levels just finer than those that it has.
  void extend(gpu::Context& context, std::span<const Image> levels);
  /// Drops the levels finer than `level`.
  void trim(gpu::Context& context, uint32_t level);

  /// Its index in the texture table when read through `sampler`, or `no_entry` while it has no
  /// mips. That changes with `version`.
  uint32_t entry(gpu::Context& context, const Sampler& sampler, float anisotropy);

  Residency residency;
  bool has_failed = false;  ///< It cannot be decoded.
  uint64_t version = 0;

 private:
  void replace_image(gpu::Context& context, VkFormat format, uint32_t first,
                     std::span<const Image> levels);

  TextureRecipe recipe_;
  gpu::OwnedImage image_;
  std::map<gpu::SamplerDesc, gpu::OwnedTextureEntry> entries_;
};

}  // namespace diorama::render
