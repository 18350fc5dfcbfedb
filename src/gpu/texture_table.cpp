#include "gpu/texture_table.hpp"

#include "base/fail.hpp"
#include "gpu/bindings.h"

namespace diorama::gpu {
namespace {

constexpr uint32_t wanted_capacity = 16384;
constexpr VkDescriptorType entry_type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

Unique<VkDescriptorSetLayout> create_layout(const Device& device, uint32_t capacity) {
  const VkDescriptorSetLayoutBinding binding{0, entry_type, capacity, VK_SHADER_STAGE_ALL};
  const VkDescriptorBindingFlags flags = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT |
                                         VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
                                         VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
  const VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
      .bindingCount = 1,
      .pBindingFlags = &flags};
  const VkDescriptorSetLayoutCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
      .pNext = &flags_info,
      .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
      .bindingCount = 1,
      .pBindings = &binding};
  return create(device.handle(), vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, info);
}

}  // namespace

TextureTable::TextureTable(const Device& device, Timeline& timeline)
    : device_(device),
      timeline_(timeline),
      capacity_(std::min(wanted_capacity, device.capabilities().max_textures - pass_binding_count)),
      layout_(create_layout(device, capacity_)) {
  const VkDescriptorPoolSize size{entry_type, capacity_};
  const VkDescriptorPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .flags = VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT,
                                        .maxSets = 1,
                                        .poolSizeCount = 1,
                                        .pPoolSizes = &size};
  pool_ = create(device.handle(), vkCreateDescriptorPool, vkDestroyDescriptorPool, pool);
  const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = pool_.get(),
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = &layout_.get()};
  check(vkAllocateDescriptorSets(device.handle(), &info, &set_), "create the texture table");
  device.set_name(VK_OBJECT_TYPE_DESCRIPTOR_SET, set_, "texture table");
}

OwnedTextureEntry TextureTable::add(VkImageView view, VkSampler sampler) {
  if (entries_.size() == capacity_) fail("at most {} textures can be used at once", capacity_);
  OwnedTextureEntry entry(*this, entries_.add({}));
  const VkDescriptorImageInfo image{sampler, view, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set_,
                                   .dstArrayElement = entry.id().slot,
                                   .descriptorCount = 1,
                                   .descriptorType = entry_type,
                                   .pImageInfo = &image};
  vkUpdateDescriptorSets(device_.handle(), 1, &write, 0, nullptr);
  return entry;
}

void TextureTable::release(Id<TextureEntry> id) {
  timeline_.defer([this, id] { entries_.erase(id); });
}

}  // namespace diorama::gpu
