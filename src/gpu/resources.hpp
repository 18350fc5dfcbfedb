#pragma once

#include <compare>
#include <map>
#include <span>
#include <string>

#include "diorama/table.hpp"
#include "gpu/owned.hpp"
#include "gpu/timeline.hpp"

namespace diorama::gpu {

enum class Residence : uint8_t {
  device,    ///< Fastest for shaders; filled by uploads.
  upload,    ///< Mapped and coherent, for the host to write in order.
  readback,  ///< Mapped and coherent, for the host to read.
};

/// Any buffer may serve any queue and any purpose, but for holding an acceleration structure.
struct BufferDesc {
  VkDeviceSize size = 0;
  Residence residence = Residence::device;
  bool holds_structure = false;

  friend bool operator==(const BufferDesc&, const BufferDesc&) = default;
};

struct Buffer {
  VkBuffer handle = VK_NULL_HANDLE;
  VmaAllocation allocation = VK_NULL_HANDLE;  ///< Null if it was placed in a `Memory`.
  VkDeviceSize size = 0;
  VkDeviceAddress address = 0;
  std::byte* mapped = nullptr;
};

/// A part of a buffer.
struct BufferSlice {
  VkBuffer handle = VK_NULL_HANDLE;
  VkDeviceSize offset = 0;
  VkDeviceSize size = 0;
  VkDeviceAddress address = 0;  ///< Of the slice's first byte, like `mapped`.
  std::byte* mapped = nullptr;
};

struct ImageDesc {
  VkFormat format = VK_FORMAT_UNDEFINED;
  uint32_t width = 1;
  uint32_t height = 1;
  uint32_t depth = 1;  ///< More make it a volume, which only shaders can fill.
  uint32_t levels = 1;
  bool cube = false;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  VkImageUsageFlags usage = 0;
  /// All queues may use it. Otherwise it has one owner at a time, which lets devices compress it.
  bool is_shared = false;

  VkImageAspectFlags aspect() const;
  /// The height in texels of one row of stored data.
  uint32_t block_height() const;
  VkImageSubresourceRange whole() const { return {aspect(), 0, levels, 0, cube ? 6U : 1U}; }
  friend bool operator==(const ImageDesc&, const ImageDesc&) = default;
};

struct Image {
  VkImage handle = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  VmaAllocation allocation = VK_NULL_HANDLE;  ///< Null if it was placed in a `Memory`.
  ImageDesc desc;
  bool is_borrowed = false;
};

/// Device memory that several buffers and images may take turns to use.
struct Memory {
  VmaAllocation allocation = VK_NULL_HANDLE;
};

struct SamplerDesc {
  VkFilter magnify = VK_FILTER_LINEAR;
  VkFilter minify = VK_FILTER_LINEAR;
  VkSamplerMipmapMode mips = VK_SAMPLER_MIPMAP_MODE_NEAREST;
  bool use_mips = true;
  VkSamplerAddressMode wrap_u = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  VkSamplerAddressMode wrap_v = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  float anisotropy = 1.0F;

  friend auto operator<=>(const SamplerDesc&, const SamplerDesc&) = default;
};

class Resources;
using BufferId = Id<Buffer>;
using ImageId = Id<Image>;
using MemoryId = Id<Memory>;
using OwnedBuffer = Owned<Buffer, Resources>;
using OwnedImage = Owned<Image, Resources>;
using OwnedMemory = Owned<Memory, Resources>;

/// Makes buffers, images and samplers. It must outlive their owners. For one thread at a time.
class Resources {
 public:
  Resources(const Device& device, Timeline& timeline) : device_(device), timeline_(timeline) {}

  /// Without `place`, the resource gets memory of its own. Errors mention `name`.
  OwnedBuffer create_buffer(const std::string& name, const BufferDesc& desc, MemoryId place = {});
  OwnedImage create_image(const std::string& name, const ImageDesc& desc, MemoryId place = {});
  /// Gives an id to an image and a view that stay their maker's to destroy.
  OwnedImage borrow(Image image);
  OwnedMemory allocate(const std::string& name, const VkMemoryRequirements& requirements);

  VkMemoryRequirements requirements(const BufferDesc& desc) const;
  VkMemoryRequirements requirements(const ImageDesc& desc) const;

  /// Samplers are few, so each distinct one is made once and kept.
  VkSampler sampler(const SamplerDesc& desc);
  /// One that was made so. Several threads may ask at once.
  VkSampler known_sampler(const SamplerDesc& desc) const { return samplers_.at(desc).get(); }

  /// Leaves `image` alone if it is as `desc` says, and otherwise replaces it.
  void fit_image(OwnedImage& image, const std::string& name, const ImageDesc& desc) {
    if (!image || image->desc != desc) image = create_image(name, desc);
  }

  const Buffer& operator[](BufferId id) const { return buffers_[id]; }
  const Image& operator[](ImageId id) const { return images_[id]; }

  VkDeviceSize largest_buffer() const { return device_.capabilities().max_buffer_size; }

  /// The bytes of device memory that live resources take.
  uint64_t memory_in_use() const;
  /// How many buffers and images it has made so far.
  uint64_t created_count() const { return created_count_; }

 private:
  template <class, class>
  friend class Owned;

  void release(BufferId id);
  void release(ImageId id);
  void release(MemoryId id);
  void check_size(const std::string& name, VkDeviceSize size) const;

  const Device& device_;
  Timeline& timeline_;
  uint64_t created_count_ = 0;
  Table<Buffer> buffers_;
  Table<Image> images_;
  Table<Memory> memories_;
  std::map<SamplerDesc, Unique<VkSampler>> samplers_;
};

}  // namespace diorama::gpu
