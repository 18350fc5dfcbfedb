#pragma once

#include <array>

#include "base/range_allocator.hpp"
#include "gpu/bindings.h"
#include "gpu/resources.hpp"

namespace diorama::gpu {

/// One image and sampler in the table.
struct TextureEntry {
  uint32_t binding = 0;
  uint32_t index = 0;  ///< That shaders use.
};

class TextureTable;
using OwnedTextureEntry = Owned<TextureEntry, TextureTable>;

/// The bindless table: one descriptor set that holds every material texture and shadow map, bound
/// once a frame.
class TextureTable {
 public:
  TextureTable(const Device& device, Timeline& timeline);

  /// The image must be in the shader-read layout when read, and outlive the entry. The entry's
  /// index is not reused until the device has finished with it. Throws `Error` if the table is
  /// full.
  OwnedTextureEntry add(VkImageView view, VkSampler sampler, uint32_t binding = textures_binding);

  const TextureEntry& operator[](Id<TextureEntry> id) const { return entries_[id]; }

  VkDescriptorSetLayout layout() const { return layout_.get(); }
  VkDescriptorSet set() const { return set_; }

 private:
  friend OwnedTextureEntry;

  void release(Id<TextureEntry> id);

  const Device& device_;
  Timeline& timeline_;
  std::array<uint32_t, 2> capacities_;  // By binding, like `indices_`.
  std::array<RangeAllocator, 2> indices_;
  Unique<VkDescriptorSetLayout> layout_;
  Unique<VkDescriptorPool> pool_;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  Table<TextureEntry> entries_;
};

}  // namespace diorama::gpu
