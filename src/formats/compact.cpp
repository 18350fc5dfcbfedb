#include "formats/compact.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace diorama {
namespace {

/// The set of vertices that some indices name, at a quarter of a byte for each that they span.
class UsedVertices {
 public:
  UsedVertices(std::span<const uint32_t> indices, Budget& budget) {
    uint32_t last = 0;
    for (const uint32_t index : indices) {
      first_ = std::min(first_, index);
      last = std::max(last, index);
    }
    const size_t block_count = (last - first_) / block_size + 1;
    budget.visit(indices.size_bytes() + block_count * sizeof(Block));
    blocks_.resize(block_count);
    for (const uint32_t index : indices) blocks_[block_of(index)].used |= bit_of(index);
    for (Block& block : blocks_) {
      block.used_before = size_;
      size_ += std::popcount(block.used);
    }
  }

  uint32_t size() const { return size_; }

  /// How many used vertices come before `vertex`.
  uint32_t rank(uint32_t vertex) const {
    const Block& block = blocks_[block_of(vertex)];
    return block.used_before + std::popcount(block.used & (bit_of(vertex) - 1));
  }

 private:
  static constexpr uint32_t block_size = 32;
  struct Block {
    uint32_t used = 0;  ///< One bit a vertex.
    uint32_t used_before = 0;
  };

  uint32_t block_of(uint32_t vertex) const { return (vertex - first_) / block_size; }
  uint32_t bit_of(uint32_t vertex) const { return 1U << (vertex - first_) % block_size; }

  uint32_t first_ = UINT32_MAX;
  uint32_t size_ = 0;
  std::vector<Block> blocks_;
};

template <class T>
SharedArray<T> gather(const SharedArray<T>& from, std::span<const uint32_t> picks, Budget& budget) {
  budget.allocate(picks.size() * sizeof(T));
  return SharedArray<T>::build(picks.size(), [&](std::span<T> out) {
    std::ranges::transform(picks, out.begin(), [&](uint32_t pick) { return from[pick]; });
  });
}

}  // namespace

void drop_unused_vertices(Primitive& primitive, Budget& budget) {
  const size_t vertex_count = primitive.positions.size();
  const SharedArray<uint32_t> indices = primitive.indices;
  // A surface has up to six indices a vertex, so one with four or more has too few to drop.
  if (indices.empty() || indices.size() >= 4 * vertex_count) return;
  const UsedVertices used(indices.span(), budget);
  if (size_t{3} * used.size() > 2 * vertex_count) return;

  budget.allocate(indices.span().size_bytes());
  std::vector<uint32_t> kept(used.size());
  primitive.indices = SharedArray<uint32_t>::build(indices.size(), [&](std::span<uint32_t> out) {
    for (size_t i = 0; i < out.size(); ++i) {
      out[i] = used.rank(indices[i]);
      kept[out[i]] = indices[i];
    }
  });
  for_each_attribute(primitive, [&](auto& attribute) {
    if (!attribute.empty()) attribute = gather(attribute, kept, budget);
  });
}

}  // namespace diorama
