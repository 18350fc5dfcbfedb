#pragma once

#include "diorama/inspection.hpp"

namespace diorama::cli {

/// For people, in the order of `fault_names`.
inline constexpr std::array<std::string_view, fault_names.size()> fault_titles{
    "open edges", "non-manifold edges", "flipped faces", "degenerate faces"};

/// Such as "1,204".
inline std::string with_commas(uint64_t count) {
  std::string digits = std::to_string(count);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

/// Such as "1 node" or "1,204 nodes", from the plural.
inline std::string counted(uint64_t count, std::string_view things) {
  if (count == 1) things.remove_suffix(1);
  return with_commas(count).append(" ").append(things);
}

inline size_t splat_count(const Primitive& primitive) { return primitive.splats.scales.size(); }

/// Of a cloud without splats.
inline size_t point_count(const Primitive& primitive) {
  const bool is_cloud = primitive.topology == Topology::points && primitive.splats.empty();
  return is_cloud ? primitive.index_count() : 0;
}

/// Over all meshes, however often each is shown.
inline uint64_t count_all(const Scene& scene, size_t (*count_one)(const Primitive&)) {
  uint64_t count = 0;
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& one : scene.meshes[mesh].primitives) count += count_one(one);
  }
  return count;
}

}  // namespace diorama::cli
