#pragma once

#include <memory>

#include "diorama/texture.hpp"
#include "plan/textures/residency.hpp"
#include "scene/texture_use.hpp"

namespace diorama::render {

/// How to get a texture's mips ready for a back end. Any thread may use a copy.
struct TextureRecipe {
  Texture source;
  TextureUse use;
  bool keep_compressed = false;

  /// Reads no more than a header. Throws `Error` if that shows the texture to be unusable.
  MipShape shape(uint32_t largest_side) const;

  /// The levels from `first` up to `end`, in a format that the back end can sample.
  std::vector<Image> make_levels(const MipShape& shape, uint32_t first, uint32_t end) const;
};

/// Whether anisotropic filtering suits it. That would blur the hard texels which others ask for.
inline bool is_smooth(const Sampler& sampler) {
  return sampler.magnify == Filter::linear && sampler.minify == Filter::linear &&
         sampler.mips != MipFilter::none;
}

/// What a back end keeps of a texture.
class StoredMips {
 public:
  virtual ~StoredMips() = default;

  /// Holds the levels of `shape` from `first` on. `added` are those of them that it lacked.
  virtual void hold(const MipShape& shape, uint32_t first, std::span<const Image> added) = 0;

  /// The number by which shaders read it through `sampler`. It holds until the next `hold`.
  virtual uint32_t entry(const Sampler& sampler, float anisotropy) = 0;
};

/// A back end's home for textures. It must outlive what it stores.
class MipStorage {
 public:
  virtual ~MipStorage() = default;

  /// It starts with no levels.
  virtual std::unique_ptr<StoredMips> make_mips(const TextureRecipe& recipe) = 0;
};

/// A texture of which the back end has the coarser mips, as many as have been needed.
class StreamedTexture {
 public:
  StreamedTexture(TextureRecipe recipe, MipStorage& storage)
      : recipe_(std::move(recipe)), mips_(storage.make_mips(recipe_)) {}

  const TextureRecipe& recipe() const { return recipe_; }

  /// Asks for the mips that show it at this many pixels to a unit of its UVs.
  void demand(float pixels_per_uv);

  /// Adds the levels just finer than those that it has.
  void extend(std::span<const Image> levels);
  /// Drops the levels finer than `level`.
  void trim(uint32_t level);

  /// Its index in the texture table when read through `sampler`, or `no_entry` while it has no
  /// mips. That changes with `version`.
  uint32_t entry(const Sampler& sampler, float anisotropy);

  Residency residency;
  bool has_failed = false;  ///< It cannot be decoded.
  uint64_t version = 0;
  std::optional<glm::vec3> mean_color;  ///< Linear. It is known once there has been any mip.

 private:
  void hold(uint32_t first, std::span<const Image> added);

  TextureRecipe recipe_;
  std::unique_ptr<StoredMips> mips_;
};

}  // namespace diorama::render
