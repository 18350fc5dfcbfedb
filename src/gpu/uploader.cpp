#include "gpu/uploader.hpp"

#include <cstring>

#include "base/bytes.hpp"
#include "gpu/barriers.hpp"

namespace diorama::gpu {
namespace {

constexpr VkDeviceSize piece_size = Arena::block_size / 4;
constexpr VkDeviceSize piece_alignment = 16;  // A multiple of every texel size in use.

constexpr Scope copy_target{VK_PIPELINE_STAGE_2_COPY_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
constexpr Scope any_use{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                        VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT};
constexpr Scope any_sampling{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_READ_BIT,
                             VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};

template <class... Args>
void record_barrier(VkCommandBuffer commands, const Args&... args) {
  BarrierList barriers;
  barriers.add(args...);
  barriers.record(commands);
}

}  // namespace

void Uploader::write(BufferId buffer, VkDeviceSize offset, std::span<const std::byte> bytes) {
  write(buffer, offset, bytes.size(), 1, [&](size_t first, std::span<std::byte> out) {
    std::memcpy(out.data(), &bytes[first], out.size());
  });
}

void Uploader::write(BufferId buffer, VkDeviceSize offset, size_t count, size_t stride, Fill fill) {
  const size_t per_piece = piece_size / stride;
  for (size_t first = 0; first < count; first += per_piece) {
    const BufferSlice staged = stage(std::min(per_piece, count - first) * stride);
    fill(first, {staged.mapped, staged.size});
    VkBuffer target = resources_[buffer].handle;
    if (staged.handle != source_ || target != target_) record_gathered();
    source_ = staged.handle;
    target_ = target;
    regions_.push_back({staged.offset, offset + first * stride, staged.size});
  }
}

void Uploader::write(ImageId image, std::span<const std::span<const std::byte>> levels,
                     ImageId donor) {
  const Image target = resources_[image];
  record_barrier(commands_for(target), target, Scope{}, copy_target);
  const uint32_t layers = target.desc.whole().layerCount;
  for (uint32_t level = 0; level < levels.size(); ++level) {
    const size_t layer_size = levels[level].size() / layers;
    for (uint32_t layer = 0; layer < layers; ++layer) {
      write_layer(target, level, layer, levels[level].subspan(layer * layer_size, layer_size));
    }
  }
  if (levels.size() < target.desc.levels) {
    copy_last_levels(resources_[donor], target,
                     target.desc.levels - static_cast<uint32_t>(levels.size()));
  }
  record_barrier(begin_copies(), target, copy_target, any_sampling);
}

void Uploader::copy_last_levels(const Image& source, const Image& target, uint32_t count) {
  constexpr Scope copy_source{VK_PIPELINE_STAGE_2_COPY_BIT, VK_ACCESS_2_TRANSFER_READ_BIT,
                              VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
  record_barrier(begin_copies(), source, any_sampling, copy_source);
  for (; count > 0; --count) {
    const uint32_t level = target.desc.levels - count;
    const VkImageCopy region{
        .srcSubresource = {source.desc.aspect(), source.desc.levels - count, 0, 1},
        .dstSubresource = {target.desc.aspect(), level, 0, 1},
        .extent = {std::max(1U, target.desc.width >> level),
                   std::max(1U, target.desc.height >> level), 1}};
    vkCmdCopyImage(begin_copies(), source.handle, copy_source.layout, target.handle,
                   copy_target.layout, 1, &region);
  }
}

void Uploader::write_layer(const Image& image, uint32_t level, uint32_t layer,
                           std::span<const std::byte> bytes) {
  const uint32_t width = std::max(1U, image.desc.width >> level);
  const uint32_t height = std::max(1U, image.desc.height >> level);
  const uint32_t block = image.desc.block_height();
  const uint32_t row_count = divide_up(height, block);
  const size_t row_size = bytes.size() / row_count;
  const auto rows_per_piece = static_cast<uint32_t>(std::max<size_t>(1, piece_size / row_size));
  for (uint32_t row = 0; row < row_count; row += rows_per_piece) {
    const uint32_t rows = std::min(rows_per_piece, row_count - row);
    const BufferSlice staged = stage(rows * row_size);
    std::memcpy(staged.mapped, &bytes[row * row_size], staged.size);
    const VkBufferImageCopy region{
        .bufferOffset = staged.offset,
        .imageSubresource = {image.desc.aspect(), level, layer, 1},
        .imageOffset = {0, static_cast<int32_t>(row * block), 0},
        .imageExtent = {width, std::min(rows * block, height - row * block), 1}};
    vkCmdCopyBufferToImage(commands_for(image), staged.handle, image.handle, copy_target.layout, 1,
                           &region);
  }
}

void Uploader::grow(OwnedBuffer& buffer, const std::string& name, VkDeviceSize size) {
  if (buffer && buffer->size >= size) return;
  const VkDeviceSize old_size = buffer ? buffer->size : 0;
  const VkDeviceSize roomy = std::min(old_size + old_size / 2, resources_.largest_buffer());
  OwnedBuffer grown = resources_.create_buffer(name, {std::max(size, roomy)});
  if (old_size > 0) {
    finish();
    const VkBufferCopy region{.size = old_size};
    vkCmdCopyBuffer(begin_copies(), buffer->handle, grown->handle, 1, &region);
    finish();
  }
  buffer = std::move(grown);
}

void Uploader::finish() {
  if (!copying_) return;
  record_gathered();
  record_barrier(batches_.current().commands(), copy_target, any_use);
  copying_ = false;
}

VkCommandBuffer Uploader::begin_copies() {
  VkCommandBuffer commands = batches_.current().commands();
  if (!std::exchange(copying_, true)) {
    const Scope copies{copy_target.stages, copy_target.access | VK_ACCESS_2_TRANSFER_READ_BIT};
    record_barrier(commands, Scope{any_use.stages, VK_ACCESS_2_MEMORY_WRITE_BIT}, copies);
  }
  return commands;
}

// Nothing can be using a new image, so its copies need not wait for the frames before them.
VkCommandBuffer Uploader::commands_for(const Image& image) {
  VkCommandBuffer in_order = begin_copies();
  return image.desc.is_shared ? batches_.current().transfers() : in_order;
}

BufferSlice Uploader::stage(VkDeviceSize size) {
  begin_copies();
  // The margin covers alignment, so that a batch of uploads fits the arena's one lasting block.
  if (batches_.current().arena().used() + size > Arena::block_size - piece_size / 2) {
    record_gathered();
    batches_.submit();
  }
  bytes_written_ += size;
  return batches_.current().arena().allocate(size, piece_alignment);
}

void Uploader::record_gathered() {
  if (regions_.empty()) return;
  vkCmdCopyBuffer(batches_.current().commands(), source_, target_,
                  static_cast<uint32_t>(regions_.size()), regions_.data());
  regions_.clear();
}

}  // namespace diorama::gpu
