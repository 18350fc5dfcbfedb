#include "graph/recorder.hpp"

#include <algorithm>

#include <absl/cleanup/cleanup.h>

namespace diorama::graph {
namespace {

class Recorder {
 public:
  Recorder(gpu::Context& context, const Graph& graph, std::span<const Bound> bound)
      : context_(context),
        graph_(graph),
        bound_(bound),
        batch_(context.batches.current()),
        commands_(batch_.commands()) {}

  uint32_t record(const Plan& plan) {
    bind_texture_table();
    batch_.timestamps().start(commands_);
    uint32_t draw_calls = 0;
    for (const Step& step : plan.steps) {
      draw_calls += record_step(step);
      const Pass& pass = graph_.passes()[step.pass];
      batch_.timestamps().end_section(commands_, pass.name);
      if (!pass.ends_submission) continue;
      commands_ = batch_.begin_next_part();
      bind_texture_table();
    }
    record_barriers(plan.final_barriers);
    return draw_calls;
  }

 private:
  void bind_texture_table() const {
    for (const auto point : {VK_PIPELINE_BIND_POINT_GRAPHICS, VK_PIPELINE_BIND_POINT_COMPUTE})
      bind_set(point, gpu::table_set, context_.textures.set());
  }

  uint32_t record_step(const Step& step) {
    const Pass& pass = graph_.passes()[step.pass];
    const bool renders = !pass.colors.empty() || pass.depth.image;
    record_barriers(step.barriers);
    bind_descriptors(pass,
                     renders ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE);
    context_.device.begin_label(commands_, pass.name);
    if (renders) begin_rendering(pass, step);
    // If the pass throws, the batch must still be fit to submit, as it may hold uploads.
    const absl::Cleanup end_pass = [&] {
      if (renders) vkCmdEndRendering(commands_);
      context_.device.end_label(commands_);
    };

    Commands commands(context_, commands_, pass, bound_);
    if (!pass.pipelines.empty()) commands.bind_pipeline(0);
    if (pass.record) pass.record(commands);
    return commands.draw_calls();
  }

  void record_barriers(const std::vector<Barrier>& barriers) const {
    gpu::BarrierList list;
    for (const Barrier& barrier : barriers) {
      const bool is_image = graph_.resources()[barrier.resource].is_image();
      if (is_image) list.add(bound_[barrier.resource].image, barrier.from, barrier.to);
      // An image barrier says nothing about other resources in the same memory.
      if (!is_image || barrier.takes_over_memory) list.add(barrier.from, barrier.to);
    }
    list.record(commands_);
  }

  void bind_descriptors(const Pass& pass, VkPipelineBindPoint point) {
    if (pass.bindings.empty()) return;
    VkDescriptorSet set = batch_.allocate_pass_set();
    for (const Pass::Binding& binding : pass.bindings) {
      const Bound& bound = bound_[binding.resource];
      const VkDescriptorBufferInfo buffer{bound.buffer.handle, bound.buffer.offset,
                                          bound.buffer.size};
      VkDescriptorImageInfo image{.imageView = bound.image.view,
                                  .imageLayout = pass.use_of(binding.resource)->scope.layout};
      const VkDescriptorType type = gpu::pass_descriptor_type(binding.binding);
      if (type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
        image.sampler = context_.resources.sampler(binding.sampler);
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
    const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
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

  gpu::Context& context_;
  const Graph& graph_;
  std::span<const Bound> bound_;
  gpu::Batch& batch_;
  VkCommandBuffer commands_;
};

}  // namespace

uint32_t record_plan(gpu::Context& context, const Graph& graph, const Plan& plan,
                     std::span<const Bound> bound) {
  return Recorder(context, graph, bound).record(plan);
}

}  // namespace diorama::graph
