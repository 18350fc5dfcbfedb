#pragma once

#include <vector>

#include "gpu/resources.hpp"

namespace diorama::gpu {

/// Mapped memory for what the host hands to one submission: staged uploads and uniforms.
class HostArena {
 public:
  static constexpr VkDeviceSize block_size = 4 << 20;

  explicit HostArena(Resources& resources) : resources_(resources) {}

  /// The slice lasts until `reset`. `alignment` is a power of two.
  BufferSlice allocate(VkDeviceSize size, VkDeviceSize alignment);

  /// Call only when the device has finished with every slice. Keeps one block for reuse.
  void reset();

  VkDeviceSize used() const { return used_; }

 private:
  Resources& resources_;
  std::vector<OwnedBuffer> blocks_;
  VkDeviceSize offset_ = 0;  // In the last block.
  VkDeviceSize used_ = 0;
};

}  // namespace diorama::gpu
