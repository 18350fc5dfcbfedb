#include "graph/commands.hpp"

#include <stdexcept>

namespace diorama::graph {

void Commands::bind_pipeline(size_t index) const {
  const gpu::PipelineDesc& desc = pass_.pipelines.at(index);
  const bool computes = std::holds_alternative<gpu::ComputePipelineDesc>(desc);
  vkCmdBindPipeline(commands_,
                    computes ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS,
                    context_.pipelines[desc]);
}

void Commands::dispatch_list(uint32_t items) const {
  if (items == 0) return;
  const glm::uvec2 grid = gpu::grid_of(divide_up(items, gpu::list_group_size));
  vkCmdDispatch(commands_, grid.x, grid.y, 1);
}

void Commands::dispatch_indirect(BufferRef list_size) const {
  vkCmdDispatchIndirect(commands_, buffer(list_size).handle, buffer(list_size).offset);
}

void Commands::dispatch_rows(glm::uvec2 size) const {
  vkCmdDispatch(commands_, divide_up(size.x, gpu::list_group_size), size.y, 1);
}

void Commands::dispatch_patches(glm::uvec2 size, uint32_t layers) const {
  vkCmdDispatch(commands_, divide_up(size.x, gpu::patch_side), divide_up(size.y, gpu::patch_side),
                layers);
}

void Commands::bind_indices(BufferRef indices, VkIndexType type) const {
  vkCmdBindIndexBuffer(commands_, buffer(indices).handle, buffer(indices).offset, type);
}

// Mesa's CPU driver applies the count of an earlier indirect draw to one that has none. So these
// two take a count too: a field of the command that is always 1.
void Commands::draw_indexed_indirect(BufferRef command, VkDeviceSize offset) {
  const gpu::BufferSlice& list = buffer(command);
  offset += list.offset;
  vkCmdDrawIndexedIndirectCount(commands_, list.handle, offset, list.handle,
                                offset + offsetof(VkDrawIndexedIndirectCommand, instanceCount), 1,
                                sizeof(VkDrawIndexedIndirectCommand));
  ++draw_calls_;
}

void Commands::draw_meshes_indirect(BufferRef command, VkDeviceSize offset) {
  const gpu::BufferSlice& list = buffer(command);
  offset += list.offset;
  context_.device.extensions().draw_meshes_indirect(
      commands_, list.handle, offset, list.handle,
      offset + offsetof(VkDrawMeshTasksIndirectCommandEXT, groupCountZ), 1,
      sizeof(VkDrawMeshTasksIndirectCommandEXT));
  ++draw_calls_;
}

void Commands::draw_quads(uint32_t count) {
  vkCmdDraw(commands_, 6 * count, 1, 0, 0);
  ++draw_calls_;
}

void Commands::draw_full_screen() {
  vkCmdDraw(commands_, 3, 1, 0, 0);
  ++draw_calls_;
}

void Commands::draw_indexed_indirect(BufferRef commands, uint32_t first, uint32_t most,
                                     BufferRef counts, VkDeviceSize count_offset) {
  constexpr VkDeviceSize stride = sizeof(VkDrawIndexedIndirectCommand);
  const gpu::BufferSlice& list = buffer(commands);
  const gpu::BufferSlice& count = buffer(counts);
  vkCmdDrawIndexedIndirectCount(commands_, list.handle, list.offset + first * stride, count.handle,
                                count.offset + count_offset, most, stride);
  ++draw_calls_;
}

void Commands::build(std::span<const gpu::StructureBuild> builds, BufferRef scratch) const {
  gpu::record_builds(context_.device, commands_, builds, buffer(scratch).address);
}

void Commands::fill(BufferRef ref, uint32_t word) const {
  const gpu::BufferSlice& slice = buffer(ref);
  if (slice.size > 0) vkCmdFillBuffer(commands_, slice.handle, slice.offset, slice.size, word);
}

void Commands::copy(BufferRef source, BufferRef target) const {
  const VkBufferCopy region{buffer(source).offset, buffer(target).offset, buffer(source).size};
  vkCmdCopyBuffer(commands_, buffer(source).handle, buffer(target).handle, 1, &region);
}

void Commands::copy(ImageRef source, BufferRef target) const {
  const gpu::ImageDesc& desc = image(source).desc;
  const VkBufferImageCopy region{.bufferOffset = buffer(target).offset,
                                 .imageSubresource = {desc.aspect(), 0, 0, 1},
                                 .imageExtent = {desc.width, desc.height, 1}};
  vkCmdCopyImageToBuffer(commands_, image(source).handle, use::copy_source.scope.layout,
                         buffer(target).handle, 1, &region);
}

void Commands::copy(ImageRef source, ImageRef target, uint32_t target_level) const {
  const gpu::ImageDesc& desc = image(source).desc;
  const VkImageCopy region{.srcSubresource = {desc.aspect(), 0, 0, 1},
                           .dstSubresource = {desc.aspect(), target_level, 0, 1},
                           .extent = {desc.width, desc.height, 1}};
  vkCmdCopyImage(commands_, image(source).handle, use::copy_source.scope.layout,
                 image(target).handle, use::copy_target.scope.layout, 1, &region);
}

const Bound& Commands::declared(uint32_t resource) const {
  if (pass_.use_of(resource) == nullptr) {
    throw std::logic_error(pass_.name + " touches a resource that it did not declare");
  }
  return bound_[resource];
}

}  // namespace diorama::graph
