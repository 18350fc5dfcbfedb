#include "bake/detail/outline.hpp"

#include <numeric>

#include <absl/container/flat_hash_map.h>
#include <meshoptimizer.h>

namespace diorama::detail {
namespace {

/// Sites joined into connected sets.
class SiteSets {
 public:
  explicit SiteSets(size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0U);
  }

  uint32_t root(uint32_t site) {
    while (parents_[site] != site) site = parents_[site] = parents_[parents_[site]];
    return site;
  }
  void join(uint32_t a, uint32_t b) {
    a = root(a);
    b = root(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<uint32_t> parents_;
};

template <class Visit>
void for_each_edge(std::span<const uint32_t> indices, std::span<const uint32_t> sites,
                   const Visit& visit) {
  for (size_t i = 0; i < indices.size(); i += 3) {
    for (size_t k = 0; k < 3; ++k) visit(sites[indices[i + k]], sites[indices[i + (k + 1) % 3]]);
  }
}

/// A site is inside a surface if it meets each of its neighbours an even number of times, and
/// then the hashes of those neighbours cancel.
std::vector<uint8_t> find_open_sites(std::span<const uint32_t> indices,
                                     std::span<const uint32_t> sites) {
  const auto scramble = [](uint64_t site) {
    site = (site + 1) * 0x9E3779B97F4A7C15;
    return (site ^ site >> 32) * 0xD6E8FEB86659FD93;
  };
  std::vector<uint64_t> parity(sites.size());
  for_each_edge(indices, sites, [&](uint32_t a, uint32_t b) {
    parity[a] ^= scramble(b);
    parity[b] ^= scramble(a);
  });
  std::vector<uint8_t> open(sites.size());
  std::ranges::transform(parity, open.begin(), [](uint64_t sum) { return sum != 0; });
  return open;
}

}  // namespace

std::vector<uint32_t> find_sites(const Primitive& primitive) {
  const Box box = bounds(primitive);
  const double cells_per_unit = (1 << 22) / std::max(glm::length(box.size()), 1e-30);
  const size_t count = primitive.positions.size();
  std::vector<glm::ivec3> cells(count);
  for (size_t i = 0; i < count; ++i) {
    // The odd offset keeps round coordinates, which are common, away from the cells' walls.
    cells[i] = (glm::dvec3(primitive.positions[i]) - box.min) * cells_per_unit + 0.37;
  }
  std::vector<uint32_t> sites(count);
  std::vector<uint32_t> numbers(count);
  std::vector<uint32_t> first_of_number(
      meshopt_generateVertexRemap(numbers.data(), nullptr, count, cells.data(), count,
                                  sizeof(glm::ivec3)),
      UINT32_MAX);
  for (uint32_t i = 0; i < count; ++i) {
    sites[i] = first_of_number[numbers[i]] = std::min(first_of_number[numbers[i]], i);
  }
  return sites;
}

std::vector<uint8_t> find_outline(const Primitive& primitive, std::span<const uint32_t> sites) {
  constexpr double largest_speck = 0.01;
  std::vector<uint8_t> open = find_open_sites(primitive.indices, sites);
  SiteSets surfaces(sites.size());
  SiteSets loops(sites.size());
  for_each_edge(primitive.indices, sites, [&](uint32_t a, uint32_t b) {
    surfaces.join(a, b);
    if (open[a] != 0 && open[b] != 0) loops.join(a, b);
  });

  absl::flat_hash_map<uint32_t, Box> surface_boxes;
  absl::flat_hash_map<uint32_t, Box> loop_boxes;
  for (uint32_t site = 0; site < sites.size(); ++site) {
    surface_boxes[surfaces.root(site)].include(primitive.positions[site]);
    if (open[site] != 0) loop_boxes[loops.root(site)].include(primitive.positions[site]);
  }
  for (uint32_t site = 0; site < sites.size(); ++site) {
    if (open[site] == 0) continue;
    const double surface = glm::length(surface_boxes[surfaces.root(site)].size());
    if (glm::length(loop_boxes[loops.root(site)].size()) < largest_speck * surface) open[site] = 0;
  }
  return open;
}

}  // namespace diorama::detail
