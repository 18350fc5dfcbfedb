#include <algorithm>

#include "graph/plan.hpp"

namespace diorama::graph {
namespace {

/// A transient resource with the steps, first to last, for which it needs its memory.
struct Tenant {
  Placement placement;
  size_t first = 0;
  size_t last = 0;
  VkMemoryRequirements memory{};
  bool changes_queue = false;
};

VkImageUsageFlags usage_for(VkAccessFlags2 access) {
  constexpr std::pair<VkAccessFlags2, VkImageUsageFlags> needs[] = {
      {VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
      {VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT},
      {VK_ACCESS_2_SHADER_SAMPLED_READ_BIT, VK_IMAGE_USAGE_SAMPLED_BIT},
      {VK_ACCESS_2_SHADER_STORAGE_READ_BIT, VK_IMAGE_USAGE_STORAGE_BIT},
      {VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT, VK_IMAGE_USAGE_STORAGE_BIT},
      {VK_ACCESS_2_FRAGMENT_SHADING_RATE_ATTACHMENT_READ_BIT_KHR,
       VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR},
      {VK_ACCESS_2_TRANSFER_READ_BIT, VK_IMAGE_USAGE_TRANSFER_SRC_BIT},
      {VK_ACCESS_2_TRANSFER_WRITE_BIT, VK_IMAGE_USAGE_TRANSFER_DST_BIT}};
  VkImageUsageFlags usage = 0;
  for (const auto& [access_bit, usage_bit] : needs) {
    if ((access & access_bit) != 0) usage |= usage_bit;
  }
  return usage;
}

std::vector<Tenant> find_tenants(const Graph& graph, const std::vector<Step>& steps) {
  std::vector<Tenant> tenants(graph.resources().size());
  for (size_t step = 0; step < steps.size(); ++step) {
    for (const Pass::Access& access : graph.passes()[steps[step].pass].accesses) {
      const Resource& resource = graph.resources()[access.resource];
      if (resource.origin != Resource::Origin::transient) continue;
      Tenant& tenant = tenants[access.resource];
      if (tenant.placement.resource == no_resource)
        tenant = {{access.resource, resource.desc}, step};
      tenant.last = step;
      tenant.changes_queue |= steps[step].queue != steps[tenant.first].queue;
      if (auto* image = std::get_if<gpu::ImageDesc>(&tenant.placement.desc)) {
        image->usage |= usage_for(access.use.scope.access);
      }
    }
  }
  std::erase_if(tenants, [](const Tenant& one) { return one.placement.resource == no_resource; });
  return tenants;
}

bool can_join(const Tenant& tenant, uint32_t block, const Plan& plan,
              std::span<const Tenant> placed) {
  if ((plan.blocks[block].memoryTypeBits & tenant.memory.memoryTypeBits) == 0) return false;
  // Handing memory from one queue to the other would make it wait, and undo the overlap.
  const auto can_follow = [&](const Tenant& earlier, const Tenant& later) {
    return earlier.last < later.first && !earlier.changes_queue &&
           plan.steps[earlier.last].queue == plan.steps[later.first].queue;
  };
  return std::ranges::all_of(placed, [&](const Tenant& other) {
    return other.placement.block != block || can_follow(other, tenant) || can_follow(tenant, other);
  });
}

}  // namespace

// Largest first, so a block is as large as its first tenant and later ones always fit.
void place_resources(const Graph& graph, MemoryQuery memory_for, Plan& plan) {
  std::vector<Tenant> tenants = find_tenants(graph, plan.steps);
  for (Tenant& tenant : tenants) tenant.memory = memory_for(tenant.placement.desc);
  std::ranges::stable_sort(tenants, std::greater(), [](auto& one) { return one.memory.size; });

  for (size_t i = 0; i < tenants.size(); ++i) {
    Tenant& tenant = tenants[i];
    uint32_t block = 0;
    while (block < plan.blocks.size() && !can_join(tenant, block, plan, {tenants.data(), i})) {
      ++block;
    }
    if (block == plan.blocks.size()) plan.blocks.push_back(tenant.memory);
    VkMemoryRequirements& memory = plan.blocks[block];
    memory.alignment = std::max(memory.alignment, tenant.memory.alignment);
    memory.memoryTypeBits &= tenant.memory.memoryTypeBits;
    tenant.placement.block = block;
    plan.placements.push_back(tenant.placement);
  }
}

}  // namespace diorama::graph
