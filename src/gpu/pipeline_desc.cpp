#include "gpu/pipeline_desc.hpp"

#include <array>
#include <string>

namespace diorama::gpu {
namespace {

/// A pipeline's shader modules and their specialisation, alive while it compiles.
class Stages {
 public:
  Stages(const Compiler& compiler, const Constants& constants)
      : device_(compiler.device), replaced_(compiler.replaced) {
    for (uint32_t id = 0; id < constants.size(); ++id) {
      entries_.push_back({id, id * uint32_t{sizeof(uint32_t)}, sizeof(uint32_t)});
    }
    specialization_ = {static_cast<uint32_t>(entries_.size()), entries_.data(),
                       std::span(constants).size_bytes(), constants.data()};
  }

  void add(VkShaderStageFlagBits stage, const Shader* shader) {
    if (shader == nullptr) return;
    const auto found = replaced_.find(shader->name);
    const std::span<const uint32_t> code = found != replaced_.end() ? found->second : shader->code;
    const VkShaderModuleCreateInfo info{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                        .codeSize = code.size_bytes(),
                                        .pCode = code.data()};
    modules_.push_back(create(device_.handle(), vkCreateShaderModule, vkDestroyShaderModule, info));
    infos_.push_back({.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                      .stage = stage,
                      .module = modules_.back().get(),
                      .pName = "main",
                      .pSpecializationInfo = entries_.empty() ? nullptr : &specialization_});
    name_ += (name_.empty() ? "" : " + ") + std::string(shader->name);
  }

  const std::vector<VkPipelineShaderStageCreateInfo>& infos() const { return infos_; }

  Unique<VkPipeline> adopt(VkResult result, VkPipeline pipeline) const {
    check(result, "compile " + name_);
    device_.set_name(VK_OBJECT_TYPE_PIPELINE, pipeline, name_);
    return {pipeline, [device = device_.handle()](VkPipeline doomed) {
              vkDestroyPipeline(device, doomed, nullptr);
            }};
  }

 private:
  const Device& device_;
  const ShaderCodes& replaced_;
  std::vector<VkSpecializationMapEntry> entries_;
  VkSpecializationInfo specialization_{};
  std::vector<Unique<VkShaderModule>> modules_;
  std::vector<VkPipelineShaderStageCreateInfo> infos_;
  std::string name_;
};

struct OutputState {
  explicit OutputState(const GraphicsPipelineDesc& desc)
      : attachments(desc.targets.colors.size(),
                    {.blendEnable = desc.blends ? VK_TRUE : VK_FALSE,
                     .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
                     .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                     .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                     .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                     .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                                       VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT}),
        multisample{.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                    .rasterizationSamples = desc.targets.samples},
        depth{.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
              .depthTestEnable = desc.depth != DepthMode::ignore ? VK_TRUE : VK_FALSE,
              .depthWriteEnable = desc.depth == DepthMode::test_and_write ? VK_TRUE : VK_FALSE,
              .depthCompareOp = VK_COMPARE_OP_GREATER_OR_EQUAL},
        blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
              .attachmentCount = static_cast<uint32_t>(attachments.size()),
              .pAttachments = attachments.data()},
        rendering{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                  .colorAttachmentCount = blend.attachmentCount,
                  .pColorAttachmentFormats = desc.targets.colors.data(),
                  .depthAttachmentFormat = desc.targets.depth} {}

  std::vector<VkPipelineColorBlendAttachmentState> attachments;
  VkPipelineMultisampleStateCreateInfo multisample;
  VkPipelineDepthStencilStateCreateInfo depth;
  VkPipelineColorBlendStateCreateInfo blend;
  VkPipelineRenderingCreateInfo rendering;
};

Unique<VkPipeline> compile(const Compiler& compiler, const ComputePipelineDesc& desc) {
  Stages stages(compiler, desc.constants);
  stages.add(VK_SHADER_STAGE_COMPUTE_BIT, desc.shader);
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = stages.infos().at(0),
                                         .layout = compiler.layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  const VkResult result = vkCreateComputePipelines(compiler.device.handle(), compiler.cache, 1,
                                                   &info, nullptr, &pipeline);
  return stages.adopt(result, pipeline);
}

Unique<VkPipeline> compile(const Compiler& compiler, const GraphicsPipelineDesc& desc) {
  Stages stages(compiler, desc.constants);
  stages.add(VK_SHADER_STAGE_VERTEX_BIT, desc.vertex);
  stages.add(VK_SHADER_STAGE_MESH_BIT_EXT, desc.mesh);
  stages.add(VK_SHADER_STAGE_FRAGMENT_BIT, desc.fragment);
  const VkPipelineVertexInputStateCreateInfo input{
      VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const OutputState output(desc);
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = desc.topology};
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = 1,
      .scissorCount = 1};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .polygonMode = desc.polygon_mode,
      .lineWidth = 1.0F};
  constexpr std::array dynamic_states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                      VK_DYNAMIC_STATE_CULL_MODE, VK_DYNAMIC_STATE_FRONT_FACE};
  const VkPipelineDynamicStateCreateInfo dynamic{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
      .dynamicStateCount = dynamic_states.size(),
      .pDynamicStates = dynamic_states.data()};
  const VkPipelineFragmentShadingRateStateCreateInfoKHR rates{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_FRAGMENT_SHADING_RATE_STATE_CREATE_INFO_KHR,
      .pNext = &output.rendering,
      .fragmentSize = {1, 1},
      .combinerOps = {VK_FRAGMENT_SHADING_RATE_COMBINER_OP_KEEP_KHR,
                      VK_FRAGMENT_SHADING_RATE_COMBINER_OP_REPLACE_KHR}};
  const bool has_rates = desc.targets.has_rates;
  const VkGraphicsPipelineCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
      .pNext = has_rates && desc.obeys_rates ? static_cast<const void*>(&rates) : &output.rendering,
      .flags =
          has_rates
              ? VkPipelineCreateFlags{VK_PIPELINE_CREATE_RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR}
              : 0,
      .stageCount = static_cast<uint32_t>(stages.infos().size()),
      .pStages = stages.infos().data(),
      .pVertexInputState = desc.mesh == nullptr ? &input : nullptr,
      .pInputAssemblyState = desc.mesh == nullptr ? &assembly : nullptr,
      .pViewportState = &viewport,
      .pRasterizationState = &raster,
      .pMultisampleState = &output.multisample,
      .pDepthStencilState = &output.depth,
      .pColorBlendState = &output.blend,
      .pDynamicState = &dynamic,
      .layout = compiler.layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  const VkResult result = vkCreateGraphicsPipelines(compiler.device.handle(), compiler.cache, 1,
                                                    &info, nullptr, &pipeline);
  return stages.adopt(result, pipeline);
}

}  // namespace

bool uses_shader(const PipelineDesc& desc, std::string_view name) {
  const auto is_named = [&](const Shader* shader) {
    return shader != nullptr && shader->name == name;
  };
  if (const auto* compute = std::get_if<ComputePipelineDesc>(&desc))
    return is_named(compute->shader);
  const auto& graphics = std::get<GraphicsPipelineDesc>(desc);
  return is_named(graphics.vertex) || is_named(graphics.mesh) || is_named(graphics.fragment);
}

Unique<VkPipeline> compile_pipeline(const Compiler& compiler, const PipelineDesc& desc) {
  return std::visit([&](const auto& one) { return compile(compiler, one); }, desc);
}

}  // namespace diorama::gpu
