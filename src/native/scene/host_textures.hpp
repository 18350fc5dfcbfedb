#pragma once

#include "native/scene/buffer.hpp"
#include "native/scene/handle_table.hpp"
#include "plan/textures/streamed_texture.hpp"

namespace diorama::render::native {

inline constexpr uint32_t largest_side = 16384;
inline constexpr uint32_t most_levels = 15;

/// A texture's mips with one sampler. Each level is one texel wider and higher than its size, and
/// repeats its first column and row there, so that any two neighbours can be loaded at once.
struct TextureView {
  const uint32_t* texels = nullptr;
  std::array<int32_t, most_levels + 1> level_starts{};
  glm::ivec2 size{0};
  int32_t last_level = 0;
  bool is_srgb = false;
  Sampler sampler;
  float anisotropy = 1.0F;
};

/// Keeps textures as bytes of red, green, blue and alpha.
class HostTextures final : public MipStorage {
 public:
  std::unique_ptr<StoredMips> make_mips(const TextureRecipe& recipe) override;

  const TextureView& operator[](uint32_t entry) const { return views_[entry]; }

  uint64_t bytes_written() const { return bytes_written_; }
  uint64_t bytes_held() const { return bytes_held_; }

 private:
  class Mips;

  HandleTable<TextureView> views_;
  uint64_t bytes_written_ = 0;
  uint64_t bytes_held_ = 0;
};

}  // namespace diorama::render::native
