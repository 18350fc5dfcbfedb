#include "graph/transient_pool.hpp"

#include <algorithm>

namespace diorama::graph {
namespace {

bool serves(const VkMemoryRequirements& has, const VkMemoryRequirements& needs) {
  return has.size >= needs.size && has.alignment >= needs.alignment &&
         (has.memoryTypeBits & ~needs.memoryTypeBits) == 0;
}

VkMemoryRequirements joined(const VkMemoryRequirements& has, const VkMemoryRequirements& needs) {
  const uint32_t types = has.memoryTypeBits & needs.memoryTypeBits;
  if (types == 0) return needs;
  return {std::max(has.size, needs.size), std::max(has.alignment, needs.alignment), types};
}

}  // namespace

void TransientPool::bind(const Graph& graph, const Plan& plan, std::span<Bound> bound) {
  free_if_oversized(plan);
  fit_blocks(graph, plan);
  for (const Placement& placement : plan.placements) {
    const Tenant& tenant =
        tenant_for(blocks_[placement.block], graph.resources()[placement.resource].name, placement);
    if (tenant.buffer)
      bound[placement.resource].buffer = whole(context_.resources[tenant.buffer.id()]);
    if (tenant.image) bound[placement.resource].image = context_.resources[tenant.image.id()];
  }
}

/// A frame that only adds paths needs little, but the picture's last will need all again.
void TransientPool::free_if_oversized(const Plan& plan) {
  constexpr uint32_t patience = 4096;
  VkDeviceSize held = 0;
  VkDeviceSize needed = 0;
  for (const Block& block : blocks_) held += block.needs.size;
  for (const VkMemoryRequirements& block : plan.blocks) needed += block.size;
  small_frames_ = 4 * needed < held ? small_frames_ + 1 : 0;
  if (small_frames_ == patience) blocks_.clear();
}

void TransientPool::fit_blocks(const Graph& graph, const Plan& plan) {
  blocks_.resize(std::max(blocks_.size(), plan.blocks.size()));
  bool has_freed = false;
  for (size_t i = 0; i < plan.blocks.size(); ++i) {
    if (blocks_[i].memory && serves(blocks_[i].needs, plan.blocks[i])) continue;
    has_freed = has_freed || blocks_[i].memory;
    const VkMemoryRequirements needs =
        blocks_[i].memory ? joined(blocks_[i].needs, plan.blocks[i]) : plan.blocks[i];
    blocks_[i].tenants.clear();
    blocks_[i] = {needs};
  }
  // This costs a wait, but keeps the old blocks and the new from having to fit at once.
  if (has_freed) context_.flush();
  for (const Placement& placement : plan.placements) {
    Block& block = blocks_[placement.block];
    if (!block.memory)
      block.memory =
          context_.resources.allocate(graph.resources()[placement.resource].name, block.needs);
  }
}

const TransientPool::Tenant& TransientPool::tenant_for(Block& block, const std::string& name,
                                                       const Placement& placement) {
  constexpr size_t most_tenants = 256;
  std::vector<Tenant>& tenants = block.tenants;
  const auto known = std::ranges::find_if(
      tenants, [&](const Tenant& one) { return one.desc == placement.desc && one.name == name; });
  if (known != tenants.end()) {
    std::rotate(known, known + 1, tenants.end());
    return tenants.back();
  }
  Tenant tenant{name, placement.desc};
  if (const auto* desc = std::get_if<gpu::ImageDesc>(&placement.desc)) {
    tenant.image = context_.resources.create_image(name, *desc, block.memory.id());
  } else {
    tenant.buffer = context_.resources.create_buffer(
        name, std::get<gpu::BufferDesc>(placement.desc), block.memory.id());
  }
  if (tenants.size() == most_tenants) tenants.erase(tenants.begin());
  return tenants.emplace_back(std::move(tenant));
}

}  // namespace diorama::graph
