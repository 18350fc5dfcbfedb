#include "native/scene/host_textures.hpp"

#include <cstring>

namespace diorama::render::native {
namespace {

void copy_with_border(const Image& level, uint32_t* out) {
  const size_t row_bytes = level.width * sizeof(uint32_t);
  for (size_t y = 0; y <= level.height; ++y, out += level.width + 1) {
    std::memcpy(out, &level.pixels[y % level.height * row_bytes], row_bytes);
    out[level.width] = out[0];
  }
}

}  // namespace

class HostTextures::Mips final : public StoredMips {
 public:
  Mips(HostTextures& owner, bool is_srgb) : owner_(owner), view_{.is_srgb = is_srgb} {}
  ~Mips() override { release(); }
  Mips(const Mips&) = delete;
  Mips& operator=(const Mips&) = delete;

  void hold(const MipShape& shape, uint32_t first, std::span<const Image> added) override {
    TextureView view{.size = shape.size_of(first),
                     .last_level = static_cast<int32_t>(shape.level_count - first - 1),
                     .is_srgb = view_.is_srgb};
    for (int32_t level = 0; level <= view.last_level; ++level) {
      const glm::ivec2 size = shape.size_of(first + level) + 1U;
      view.level_starts.at(level + 1) = view.level_starts.at(level) + size.x * size.y;
    }
    constexpr size_t overrun = 2;  // A pair is loaded as four texels.
    const size_t end = view.level_starts.at(view.last_level + 1);
    Buffer<uint32_t> texels(end + overrun);
    for (size_t level = 0; level < added.size(); ++level) {
      copy_with_border(added[level], &texels[view.level_starts.at(level)]);
      owner_.bytes_written_ += added[level].pixels.size();
    }
    const size_t kept = end - view.level_starts.at(added.size());
    if (kept > 0) std::copy_n(&texels_[texels_.size() - overrun - kept], kept, &texels[end - kept]);
    std::fill_n(&texels[end], overrun, 0);

    release();
    texels_ = std::move(texels);
    owner_.bytes_held_ += texels_.size() * sizeof(uint32_t);
    view_ = view;
    view_.texels = texels_.data();
  }

  uint32_t entry(const Sampler& sampler, float anisotropy) override {
    TextureView view = view_;
    view.sampler = sampler;
    view.anisotropy = is_smooth(sampler) ? anisotropy : 1;
    for (const uint32_t entry : entries_) {
      const TextureView& known = owner_[entry];
      if (known.sampler == sampler && known.anisotropy == view.anisotropy) return entry;
    }
    return entries_.emplace_back(owner_.views_.add(view));
  }

 private:
  void release() {
    for (const uint32_t entry : std::exchange(entries_, {})) owner_.views_.remove(entry);
    owner_.bytes_held_ -= texels_.size() * sizeof(uint32_t);
  }

  HostTextures& owner_;
  TextureView view_;
  Buffer<uint32_t> texels_;
  std::vector<uint32_t> entries_;
};

std::unique_ptr<StoredMips> HostTextures::make_mips(const TextureRecipe& recipe) {
  return std::make_unique<Mips>(*this, recipe.use.color_space == ColorSpace::srgb);
}

}  // namespace diorama::render::native
