#include "graph/recorder.hpp"

#include <algorithm>
#include <numeric>

#include <absl/cleanup/cleanup.h>

#include "base/parallel.hpp"
#include "diorama/threads.hpp"
#include "graph/schedule.hpp"

namespace diorama::graph {
namespace {

/// Records one command buffer.
class Recorder {
 public:
  Recorder(const gpu::Context& context, const Graph& graph, std::span<const Bound> bound,
           gpu::CommandPools& pools, gpu::Queue queue)
      : context_(context),
        graph_(graph),
        bound_(bound),
        pools_(pools),
        queue_(queue),
        commands_(pools.begin(queue)) {}

  VkCommandBuffer commands() const { return commands_; }

  /// Returns the number of draw calls.
  uint32_t record(const Plan& plan, const Run& run, const gpu::Timestamps& timestamps,
                  uint32_t stamp) {
    bind_texture_table();
    timestamps.stamp(commands_, queue_, stamp);
    uint32_t draw_calls = 0;
    for (const uint32_t number : run.steps) {
      const Step& step = plan.steps[number];
      draw_calls += record_step(step);
      record_barriers(step.releases);
      timestamps.stamp(commands_, queue_, ++stamp);
      if (graph_.passes()[step.pass].is_foreign) bind_texture_table();
    }
    return draw_calls;
  }

  void record_barriers(const std::vector<Barrier>& barriers) const {
    const gpu::Device& device = context_.device;
    gpu::BarrierList list;
    for (const Barrier& barrier : barriers) {
      const gpu::Image& image = bound_[barrier.resource].image;
      const bool is_image = graph_.resources()[barrier.resource].is_image();
      if (barrier.new_owner) {
        const gpu::Queue owner =
            *barrier.new_owner == gpu::Queue::graphics ? gpu::Queue::compute : gpu::Queue::graphics;
        list.add(image, barrier.from, barrier.to, device.family(owner),
                 device.family(*barrier.new_owner));
      } else if (is_image) {
        list.add(image, barrier.from, barrier.to);
      }
      // An image barrier says nothing about other resources in the same memory.
      if (!is_image || barrier.takes_over_memory) list.add(barrier.from, barrier.to);
    }
    list.record(commands_);
  }

 private:
  void bind_texture_table() const {
    bind_set(VK_PIPELINE_BIND_POINT_COMPUTE, gpu::table_set, context_.textures.set());
    if (queue_ == gpu::Queue::graphics)
      bind_set(VK_PIPELINE_BIND_POINT_GRAPHICS, gpu::table_set, context_.textures.set());
  }

  uint32_t record_step(const Step& step) {
    const Pass& pass = graph_.passes()[step.pass];
    const bool renders = !pass.colors.empty() || pass.depth.image;
    record_barriers(step.barriers);
    bind_descriptors(pass,
                     renders ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE);
    context_.device.begin_label(commands_, pass.name);
    if (renders) begin_rendering(pass, step);
    const absl::Cleanup end_pass = [&] {
      if (renders) vkCmdEndRendering(commands_);
      context_.device.end_label(commands_);
    };

    Commands commands(context_, commands_, pass, bound_);
    if (!pass.pipelines.empty()) commands.bind_pipeline(0);
    if (pass.record) pass.record(commands);
    return commands.draw_calls();
  }

  void bind_descriptors(const Pass& pass, VkPipelineBindPoint point) {
    if (pass.bindings.empty()) return;
    VkDescriptorSet set = pools_.allocate_pass_set();
    for (const Pass::Binding& binding : pass.bindings) {
      const Bound& bound = bound_[binding.resource];
      const VkDescriptorBufferInfo buffer{bound.buffer.handle, bound.buffer.offset,
                                          bound.buffer.size};
      VkDescriptorImageInfo image{.imageView = bound.image.view,
                                  .imageLayout = pass.use_of(binding.resource)->scope.layout};
      const VkDescriptorType type = gpu::pass_descriptor_type(binding.binding);
      if (type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
        image.sampler = context_.resources.known_sampler(binding.sampler);
      }
      const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                       .dstSet = set,
                                       .dstBinding = binding.binding,
                                       .descriptorCount = 1,
                                       .descriptorType = type,
                                       .pImageInfo = &image,
                                       .pBufferInfo = &buffer};
      vkUpdateDescriptorSets(context_.device.handle(), 1, &write, 0, nullptr);
    }
    bind_set(point, gpu::pass_set, set);
  }

  void bind_set(VkPipelineBindPoint point, uint32_t number, VkDescriptorSet set) const {
    vkCmdBindDescriptorSets(commands_, point, context_.layouts.pipeline(), number, 1, &set, 0,
                            nullptr);
  }

  VkRenderingAttachmentInfo describe(const Pass::Attachment& attachment, const Pass& pass,
                                     const Step& step) const {
    const uint32_t resource = attachment.image.index;
    const Use& use = *pass.use_of(resource);
    VkRenderingAttachmentInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                   .imageView = bound_[resource].image.view,
                                   .imageLayout = use.scope.layout,
                                   .loadOp = attachment.load.op,
                                   .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                   .clearValue = attachment.load.value};
    if (std::ranges::count(step.finished, resource) > 0) {
      info.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    }
    // Even "don't care" counts as a write, for which a read-only attachment has no barrier.
    if (!use.writes()) info.storeOp = VK_ATTACHMENT_STORE_OP_NONE;
    if (attachment.resolved) {
      info.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
      info.resolveImageView = bound_[attachment.resolved.index].image.view;
      info.resolveImageLayout = use.scope.layout;
    }
    return info;
  }

  void begin_rendering(const Pass& pass, const Step& step) const {
    std::vector<VkRenderingAttachmentInfo> colors;
    colors.reserve(pass.colors.size());
    for (const Pass::Attachment& color : pass.colors) colors.push_back(describe(color, pass, step));
    VkRenderingAttachmentInfo depth{};
    if (pass.depth.image) depth = describe(pass.depth, pass, step);

    const gpu::ImageDesc& target =
        graph_.desc(pass.colors.empty() ? pass.depth.image : pass.colors.front().image);
    const uint32_t side = context_.device.capabilities().rate_texel_side;
    const VkRenderingFragmentShadingRateAttachmentInfoKHR rates{
        .sType = VK_STRUCTURE_TYPE_RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR,
        .imageView = pass.rates ? bound_[pass.rates.index].image.view : VK_NULL_HANDLE,
        .imageLayout = use::shading_rates.scope.layout,
        .shadingRateAttachmentTexelSize = {side, side}};
    const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                               .pNext = pass.rates ? &rates : nullptr,
                               .renderArea = {{0, 0}, {target.width, target.height}},
                               .layerCount = 1,
                               .colorAttachmentCount = static_cast<uint32_t>(colors.size()),
                               .pColorAttachments = colors.data(),
                               .pDepthAttachment = pass.depth.image ? &depth : nullptr};
    vkCmdBeginRendering(commands_, &info);
    const VkViewport viewport{.width = static_cast<float>(target.width),
                              .height = static_cast<float>(target.height),
                              .maxDepth = 1.0F};
    vkCmdSetViewport(commands_, 0, 1, &viewport);
    vkCmdSetScissor(commands_, 0, 1, &info.renderArea);
    vkCmdSetCullMode(commands_, VK_CULL_MODE_NONE);
    vkCmdSetFrontFace(commands_, VK_FRONT_FACE_COUNTER_CLOCKWISE);
  }

  const gpu::Context& context_;
  const Graph& graph_;
  std::span<const Bound> bound_;
  gpu::CommandPools& pools_;
  gpu::Queue queue_;
  VkCommandBuffer commands_;
};

/// Returns the first stamp of each run.
std::vector<uint32_t> plan_timing(const Graph& graph, const Plan& plan, const Schedule& schedule,
                                  gpu::Timestamps& timestamps) {
  std::vector<uint32_t> firsts;
  std::vector<gpu::Timestamps::Section> sections;
  uint32_t stamp = 0;
  for (const Run& run : schedule.runs) {
    firsts.push_back(stamp);
    for (const uint32_t number : run.steps)
      sections.push_back(
          {graph.passes()[plan.steps[number].pass].name, plan.steps[number].queue, stamp++});
    if (!run.steps.empty()) ++stamp;
  }
  timestamps.plan(std::move(sections));
  return firsts;
}

}  // namespace

Recording record_plan(gpu::Context& context, const Graph& graph, const Plan& plan,
                      std::span<const Bound> bound) {
  const Schedule schedule = make_schedule(graph, plan, thread_count());
  const std::vector<Run>& runs = schedule.runs;
  gpu::Timestamps& timestamps = context.batches.current().timestamps();
  const std::vector<uint32_t> stamps = plan_timing(graph, plan, schedule, timestamps);
  for (const Step& step : plan.steps) {
    for (const Pass::Binding& binding : graph.passes()[step.pass].bindings)
      context.resources.sampler(binding.sampler);
  }

  const std::span<gpu::CommandPools> pools = context.batches.current().pools(schedule.thread_count);
  std::vector<VkCommandBuffer> buffers(runs.size());
  std::vector<uint32_t> draw_calls(runs.size());
  const auto record_share = [&](size_t thread) {
    for (size_t i = 0; i < runs.size(); ++i) {
      if (runs[i].thread != thread) continue;
      Recorder recorder(context, graph, bound, pools[thread], schedule.parts[runs[i].part].queue);
      buffers[i] = recorder.commands();
      if (i == 0) timestamps.reset(buffers[i]);
      if (runs[i].steps.empty()) {
        recorder.record_barriers(i == 0 ? plan.initial_releases : plan.final_barriers);
      } else {
        draw_calls[i] = recorder.record(plan, runs[i], timestamps, stamps[i]);
      }
      gpu::check(vkEndCommandBuffer(buffers[i]), "record commands");
    }
  };
  pools.size() == 1 ? record_share(0) : parallel_for(pools.size(), record_share);

  Recording recording{schedule.parts, std::reduce(draw_calls.begin(), draw_calls.end()),
                      pools.size()};
  for (size_t i = 0; i < runs.size(); ++i)
    recording.parts[runs[i].part].commands.push_back(buffers[i]);
  return recording;
}

}  // namespace diorama::graph
