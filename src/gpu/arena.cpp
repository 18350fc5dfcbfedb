#include "gpu/arena.hpp"

#include "base/bytes.hpp"

namespace diorama::gpu {

BufferSlice Arena::allocate(VkDeviceSize size, VkDeviceSize alignment) {
  VkDeviceSize offset = round_up(offset_, alignment);
  if (blocks_used_ == 0 || offset + size >= blocks_[blocks_used_ - 1]->size) {
    blocks_.resize(std::max(blocks_.size(), blocks_used_ + 1));
    OwnedBuffer& next = blocks_[blocks_used_];
    if (!next || next->size < size)
      next = resources_.create_buffer("staging", {round_up(size + 1, block_size), residence_});
    ++blocks_used_;
    offset = 0;
  }
  offset_ = offset + size;
  used_ += size;
  const Buffer& block = resources_[blocks_[blocks_used_ - 1].id()];
  return {block.handle, offset, size, block.address + offset,
          block.mapped != nullptr ? block.mapped + offset : nullptr};
}

void Arena::reset() {
  blocks_.resize(std::min(blocks_.size(), std::max<size_t>(blocks_used_, 1)));
  blocks_used_ = 0;
  offset_ = 0;
  used_ = 0;
}

}  // namespace diorama::gpu
