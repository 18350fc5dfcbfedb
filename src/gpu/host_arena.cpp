#include "gpu/host_arena.hpp"

#include "base/bytes.hpp"

namespace diorama::gpu {

BufferSlice HostArena::allocate(VkDeviceSize size, VkDeviceSize alignment) {
  VkDeviceSize offset = round_up(offset_, alignment);
  if (blocks_.empty() || offset + size >= blocks_.back()->size) {
    blocks_.push_back(
        resources_.create_buffer("staging", {std::max(size, block_size), Residence::upload}));
    offset = 0;
  }
  offset_ = offset + size;
  used_ += size;
  const Buffer& block = resources_[blocks_.back().id()];
  return {block.handle, offset, size, block.address + offset, block.mapped + offset};
}

void HostArena::reset() {
  blocks_.resize(!blocks_.empty() && blocks_.front()->size == block_size ? 1 : 0);
  offset_ = 0;
  used_ = 0;
}

}  // namespace diorama::gpu
