#include "gpu/layouts.hpp"

#include <array>

namespace diorama::gpu {

VkDescriptorType pass_descriptor_type(uint32_t binding) {
  if (binding < first_sampled_binding) return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  if (binding < first_storage_binding) return VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  return VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
}

Layouts::Layouts(const Device& device, const TextureTable& textures) {
  std::array<VkDescriptorSetLayoutBinding, pass_binding_count> bindings{};
  for (uint32_t binding = 0; binding < pass_binding_count; ++binding) {
    bindings[binding] = {binding, pass_descriptor_type(binding), 1, VK_SHADER_STAGE_ALL};
  }
  // A pass leaves out what its specialised shaders never read.
  std::array<VkDescriptorBindingFlags, pass_binding_count> flags{};
  flags.fill(VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT);
  const VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
      .bindingCount = pass_binding_count,
      .pBindingFlags = flags.data()};
  const VkDescriptorSetLayoutCreateInfo pass{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
      .pNext = &flags_info,
      .bindingCount = pass_binding_count,
      .pBindings = bindings.data()};
  pass_ = create(device.handle(), vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, pass);

  std::array<VkDescriptorSetLayout, 2> sets{};
  sets[table_set] = textures.layout();
  sets[pass_set] = pass_.get();
  const VkPushConstantRange constants{VK_SHADER_STAGE_ALL, 0, push_constant_size};
  const VkPipelineLayoutCreateInfo pipeline{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = sets.size(),
                                            .pSetLayouts = sets.data(),
                                            .pushConstantRangeCount = 1,
                                            .pPushConstantRanges = &constants};
  pipeline_ = create(device.handle(), vkCreatePipelineLayout, vkDestroyPipelineLayout, pipeline);
}

}  // namespace diorama::gpu
