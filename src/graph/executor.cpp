#include "graph/executor.hpp"

#include <algorithm>
#include <cstring>

#include "graph/recorder.hpp"

namespace diorama::graph {

Submission Executor::submit(const Graph& graph) {
  const auto memory_for = [&](const auto& desc) {
    return std::visit([&](const auto& one) { return context_.resources.requirements(one); }, desc);
  };
  const Plan plan = make_plan(graph, memory_for, context_.device.has(gpu::Queue::compute));
  prepare_pipelines(graph, plan);
  std::vector<Bound> bound(graph.resources().size());
  transients_.bind(graph, plan, bound);
  context_.uploader.finish();
  bind_imported(graph, bound);
  bind_host_data(graph, bound);
  auto [parts, draw_calls, threads] = record_plan(context_, graph, plan, bound);

  auto timings = std::make_shared<std::vector<gpu::Timing>>();
  const gpu::Timestamps& timestamps = context_.batches.current().timestamps();
  context_.timeline.defer([timings, &timestamps] { *timings = timestamps.read(); });
  return {context_.batches.submit(std::move(parts)), draw_calls, threads, std::move(timings)};
}

void Executor::prepare_pipelines(const Graph& graph, const Plan& plan) {
  std::vector<const gpu::PipelineDesc*> descs;
  for (const Step& step : plan.steps) {
    for (const auto& desc : graph.passes()[step.pass].pipelines) descs.push_back(&desc);
  }
  context_.pipelines.prepare(descs);
}

void Executor::bind_imported(const Graph& graph, std::span<Bound> bound) const {
  for (size_t index = 0; index < bound.size(); ++index) {
    const Resource& resource = graph.resources()[index];
    if (resource.buffer) bound[index].buffer = whole(context_.resources[resource.buffer]);
    if (resource.image) bound[index].image = context_.resources[resource.image];
  }
}

/// All of it lies in one piece, so that one copy can move it to the device's own memory.
void Executor::bind_host_data(const Graph& graph, std::span<Bound> bound) {
  const VkDeviceSize alignment = std::max<VkDeviceSize>(
      16, context_.device.adapter().properties.limits.minUniformBufferOffsetAlignment);
  const auto room_for = [&](const Resource& resource) {
    return resource.origin == Resource::Origin::host_data
               ? round_up(std::max<VkDeviceSize>(resource.data.size(), 1), alignment)
               : 0;
  };
  VkDeviceSize size = 0;
  for (const Resource& resource : graph.resources()) size += room_for(resource);
  if (size == 0) return;

  gpu::Batch& batch = context_.batches.current();
  const gpu::BufferSlice staged = batch.arena().allocate(size, alignment);
  gpu::BufferSlice home = staged;
  if (context_.device.preferences().copies_host_data) {
    home = batch.device_arena().allocate(size, alignment);
    const VkBufferCopy region{staged.offset, home.offset, size};
    vkCmdCopyBuffer(batch.commands(), staged.handle, home.handle, 1, &region);
    gpu::BarrierList barrier;
    barrier.add(use::copy_target.scope, use::any_read.scope);
    barrier.record(batch.commands());
  }
  VkDeviceSize offset = 0;
  for (size_t index = 0; index < bound.size(); ++index) {
    const Resource& resource = graph.resources()[index];
    if (resource.origin != Resource::Origin::host_data) continue;
    std::ranges::copy(resource.data, staged.mapped + offset);
    bound[index].buffer = {home.handle, home.offset + offset, resource.data.size(),
                           home.address + offset};
    offset += room_for(resource);
  }
}

}  // namespace diorama::graph
