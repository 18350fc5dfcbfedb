#include "graph/executor.hpp"

#include <algorithm>
#include <cstring>

#include "graph/recorder.hpp"

namespace diorama::graph {
namespace {

gpu::BufferSlice whole(const gpu::Buffer& buffer) {
  return {buffer.handle, 0, buffer.size, buffer.address, buffer.mapped};
}

}  // namespace

Submission Executor::submit(const Graph& graph) {
  const Plan plan = make_plan(graph, [&](const auto& desc) {
    return std::visit([&](const auto& one) { return context_.resources.requirements(one); }, desc);
  });
  prepare_pipelines(graph, plan);
  prepare_transients(graph, plan);
  context_.uploader.finish();

  const std::vector<Bound> bound = bind_resources(graph);
  const uint32_t draw_calls = record_plan(context_, graph, plan, bound);
  auto timings = std::make_shared<std::vector<gpu::Timing>>();
  const gpu::Timestamps& timestamps = context_.batches.current().timestamps();
  context_.timeline.defer([timings, &timestamps] { *timings = timestamps.read(); });
  return {context_.batches.submit(), draw_calls, std::move(timings)};
}

void Executor::prepare_pipelines(const Graph& graph, const Plan& plan) {
  std::vector<const gpu::PipelineDesc*> descs;
  for (const Step& step : plan.steps) {
    for (const auto& desc : graph.passes()[step.pass].pipelines) descs.push_back(&desc);
  }
  context_.pipelines.prepare(descs);
}

void Executor::prepare_transients(const Graph& graph, const Plan& plan) {
  if (plan.placements == transients_.placements) return;
  // Freeing the old set first costs a wait, but keeps two sets from having to fit at once.
  const bool had_any = !std::exchange(transients_, {}).blocks.empty();
  if (had_any) context_.flush();

  Transients fresh{.placements = plan.placements};
  for (const Placement& placement : plan.placements) {
    const std::string& name = graph.resources()[placement.resource].name;
    if (placement.block == fresh.blocks.size()) {
      fresh.blocks.push_back(context_.resources.allocate(name, plan.blocks[placement.block]));
    }
    const gpu::MemoryId block = fresh.blocks[placement.block].id();
    gpu::OwnedBuffer& buffer = fresh.buffers.emplace_back();
    gpu::OwnedImage& image = fresh.images.emplace_back();
    if (const auto* desc = std::get_if<gpu::ImageDesc>(&placement.desc)) {
      image = context_.resources.create_image(name, *desc, block);
    } else {
      buffer =
          context_.resources.create_buffer(name, std::get<gpu::BufferDesc>(placement.desc), block);
    }
  }
  transients_ = std::move(fresh);
}

std::vector<Bound> Executor::bind_resources(const Graph& graph) {
  std::vector<Bound> bound(graph.resources().size());
  const auto bind = [&](size_t index, gpu::BufferId buffer, gpu::ImageId image) {
    if (buffer) bound[index].buffer = whole(context_.resources[buffer]);
    if (image) bound[index].image = context_.resources[image];
  };
  for (size_t i = 0; i < transients_.placements.size(); ++i) {
    bind(transients_.placements[i].resource, transients_.buffers[i].id(),
         transients_.images[i].id());
  }

  const VkDeviceSize alignment = std::max<VkDeviceSize>(
      16, context_.device.adapter().properties.limits.minUniformBufferOffsetAlignment);
  for (size_t index = 0; index < bound.size(); ++index) {
    const Resource& resource = graph.resources()[index];
    bind(index, resource.buffer, resource.image);
    if (resource.origin != Resource::Origin::host_data) continue;
    gpu::BufferSlice& slice = bound[index].buffer;
    slice = context_.batches.current().arena().allocate(resource.data.size(), alignment);
    std::ranges::copy(resource.data, slice.mapped);
  }
  return bound;
}

}  // namespace diorama::graph
