#include "gpu/texture_table.hpp"

#include "base/fail.hpp"

namespace diorama::gpu {
namespace {

constexpr uint32_t wanted_capacity = 16384;
constexpr uint32_t attachment_capacity = 1536;
constexpr VkDescriptorType entry_type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

Unique<VkDescriptorSetLayout> create_layout(const Device& device,
                                            std::array<uint32_t, 2> capacities) {
  const auto describe = [&](uint32_t binding) {
    return VkDescriptorSetLayoutBinding{binding, entry_type, capacities[binding],
                                        VK_SHADER_STAGE_ALL};
  };
  const std::array bindings{describe(textures_binding), describe(attachments_binding)};
  const VkDescriptorBindingFlags flags = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT |
                                         VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
                                         VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
  const std::array all_flags{flags, flags};
  const VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
      .bindingCount = bindings.size(),
      .pBindingFlags = all_flags.data()};
  const VkDescriptorSetLayoutCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
      .pNext = &flags_info,
      .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
      .bindingCount = bindings.size(),
      .pBindings = bindings.data()};
  return create(device.handle(), vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, info);
}

}  // namespace

TextureTable::TextureTable(const Device& device, Timeline& timeline)
    : device_(device),
      timeline_(timeline),
      capacities_{std::min(wanted_capacity, device.capabilities().max_textures -
                                                attachment_capacity - pass_binding_count),
                  attachment_capacity},
      layout_(create_layout(device, capacities_)) {
  const VkDescriptorPoolSize size{entry_type, capacities_[0] + capacities_[1]};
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

OwnedTextureEntry TextureTable::add(VkImageView view, VkSampler sampler, uint32_t binding) {
  const auto index = static_cast<uint32_t>(indices_[binding].allocate(1).offset);
  OwnedTextureEntry entry(*this, entries_.add({binding, index}));
  if (index >= capacities_[binding])
    fail(ErrorKind::unsupported, "at most {} textures can be used at once", capacities_[binding]);
  const VkDescriptorImageInfo image{sampler, view, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set_,
                                   .dstBinding = binding,
                                   .dstArrayElement = index,
                                   .descriptorCount = 1,
                                   .descriptorType = entry_type,
                                   .pImageInfo = &image};
  vkUpdateDescriptorSets(device_.handle(), 1, &write, 0, nullptr);
  return entry;
}

void TextureTable::release(Id<TextureEntry> id) {
  timeline_.defer([this, id] {
    indices_[entries_[id].binding].free({entries_[id].index, 1});
    entries_.erase(id);
  });
}

}  // namespace diorama::gpu
