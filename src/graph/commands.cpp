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
  constexpr uint32_t longest_row = 65535;
  const uint32_t groups = divide_up(items, gpu::list_group_size);
  const uint32_t rows = divide_up(groups, longest_row);
  vkCmdDispatch(commands_, divide_up(groups, rows), rows, 1);
}

void Commands::draw_full_screen() {
  vkCmdDraw(commands_, 3, 1, 0, 0);
  ++draw_calls_;
}

void Commands::draw_indexed_indirect(BufferRef commands, uint32_t first, uint32_t most,
                                     BufferRef counts, uint32_t counter) {
  constexpr VkDeviceSize stride = sizeof(VkDrawIndexedIndirectCommand);
  const gpu::BufferSlice& list = buffer(commands);
  const gpu::BufferSlice& count = buffer(counts);
  vkCmdDrawIndexedIndirectCount(commands_, list.handle, list.offset + first * stride, count.handle,
                                count.offset + counter * sizeof(uint32_t), most, stride);
  ++draw_calls_;
}

void Commands::fill(BufferRef ref, uint32_t word) const {
  const gpu::BufferSlice& slice = buffer(ref);
  if (slice.size > 0) vkCmdFillBuffer(commands_, slice.handle, slice.offset, slice.size, word);
}

const Bound& Commands::declared(uint32_t resource) const {
  if (pass_.use_of(resource) == nullptr) {
    throw std::logic_error(pass_.name + " touches a resource that it did not declare");
  }
  return bound_[resource];
}

}  // namespace diorama::graph
