#pragma once

#include "gpu/bindings.h"
#include "gpu/texture_table.hpp"

namespace diorama::gpu {

/// What a binding of the pass set holds.
VkDescriptorType pass_descriptor_type(uint32_t binding);

/// The layout that every pipeline shares, as bindings.h describes it.
class Layouts {
 public:
  Layouts(const Device& device, const TextureTable& textures);

  const VkDescriptorSetLayout& pass() const { return pass_.get(); }
  VkPipelineLayout pipeline() const { return pipeline_.get(); }

 private:
  Unique<VkDescriptorSetLayout> pass_;
  Unique<VkPipelineLayout> pipeline_;
};

}  // namespace diorama::gpu
