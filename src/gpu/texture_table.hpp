#pragma once

#include "gpu/resources.hpp"

namespace diorama::gpu {

/// One image and sampler in the table. The slot of its id is the index that shaders use.
struct TextureEntry {};

class TextureTable;
using OwnedTextureEntry = Owned<TextureEntry, TextureTable>;

/// The bindless table: one descriptor set that holds every material texture, bound once a frame.
class TextureTable {
 public:
  TextureTable(const Device& device, Timeline& timeline);

  /// The image must stay in the shader-read layout and outlive the entry. The entry's index is
  /// not reused until the device has finished with it. Throws `Error` if the table is full.
  OwnedTextureEntry add(VkImageView view, VkSampler sampler);

  VkDescriptorSetLayout layout() const { return layout_.get(); }
  VkDescriptorSet set() const { return set_; }

 private:
  friend OwnedTextureEntry;

  void release(Id<TextureEntry> id);

  const Device& device_;
  Timeline& timeline_;
  uint32_t capacity_;
  Unique<VkDescriptorSetLayout> layout_;
  Unique<VkDescriptorPool> pool_;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  Table<TextureEntry> entries_;
};

}  // namespace diorama::gpu
