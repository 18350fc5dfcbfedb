#pragma once

#include <vector>

#include "gpu/resources.hpp"

namespace diorama::gpu {

/// Memory for what the host hands to one batch: staged uploads, and the data of a frame.
class Arena {
 public:
  static constexpr VkDeviceSize block_size = 4 << 20;

  Arena(Resources& resources, Residence residence) : resources_(resources), residence_(residence) {}

  /// The slice lasts until `reset`. `alignment` is a power of two.
  BufferSlice allocate(VkDeviceSize size, VkDeviceSize alignment);

  /// Call only when the device has finished with every slice. Keeps the blocks that were in use.
  void reset();

  VkDeviceSize used() const { return used_; }

 private:
  Resources& resources_;
  Residence residence_;
  std::vector<OwnedBuffer> blocks_;
  size_t blocks_used_ = 0;
  VkDeviceSize offset_ = 0;  // In the last of those.
  VkDeviceSize used_ = 0;
};

}  // namespace diorama::gpu
