#pragma once

#include <span>

#include <absl/functional/function_ref.h>

#include "gpu/batches.hpp"

namespace diorama::gpu {

/// Copies data to device memory through a bounded amount of staging memory, submitting batches
/// as that fills. Copies wait for all earlier work, but for those into shared images, which go on
/// the transfer queue. Between two calls of `finish`, they must not overlap one another.
class Uploader {
 public:
  /// Writes elements `first`... into `out`, which holds a whole number of them.
  using Fill = absl::FunctionRef<void(size_t first, std::span<std::byte> out)>;

  Uploader(Resources& resources, Batches& batches) : resources_(resources), batches_(batches) {}

  void write(BufferId buffer, VkDeviceSize offset, std::span<const std::byte> bytes);

  /// Lets `fill` produce `count` elements of `stride` bytes straight into staging memory.
  void write(BufferId buffer, VkDeviceSize offset, size_t count, size_t stride, Fill fill);

  /// Fills a new image, which ends in the shader-read layout. Each level holds its layers one
  /// after the other, tightly packed. Levels beyond those given are copied from the last ones of
  /// `donor`, which cannot be sampled afterwards.
  void write(ImageId image, std::span<const std::span<const std::byte>> levels, ImageId donor = {});

  /// Makes `buffer` hold at least `size` bytes, keeping its contents. It may become a new buffer.
  void grow(OwnedBuffer& buffer, const std::string& name, VkDeviceSize size);

  /// Makes all copies so far visible to any later command.
  void finish();

  uint64_t bytes_written() const { return bytes_written_; }

 private:
  VkCommandBuffer begin_copies();
  VkCommandBuffer commands_for(const Image& image);
  BufferSlice stage(VkDeviceSize size);
  void record_gathered();
  void copy_last_levels(const Image& source, const Image& target, uint32_t count);
  void write_layer(const Image& image, uint32_t level, uint32_t layer,
                   std::span<const std::byte> bytes);

  Resources& resources_;
  Batches& batches_;
  bool copying_ = false;
  uint64_t bytes_written_ = 0;
  // Copies between the same two buffers are gathered into one command.
  VkBuffer source_ = VK_NULL_HANDLE;
  VkBuffer target_ = VK_NULL_HANDLE;
  std::vector<VkBufferCopy> regions_;
};

}  // namespace diorama::gpu
