#pragma once

#include "gpu/context.hpp"
#include "plan/textures/streamed_texture.hpp"

namespace diorama::render::vulkan {

/// Keeps each texture in an image, and its uses in the bindless table.
class TextureImages final : public MipStorage {
 public:
  explicit TextureImages(gpu::Context& context) : context_(context) {}

  std::unique_ptr<StoredMips> make_mips(const TextureRecipe& recipe) override;

 private:
  gpu::Context& context_;
};

}  // namespace diorama::render::vulkan
