#include "bake/weld.hpp"

#include <meshoptimizer.h>

namespace diorama {
namespace {

/// `remap` gives each vertex's new place among `count`, or ~0 to drop it.
Primitive move_vertices(Primitive primitive, std::span<const uint32_t> remap, size_t count) {
  for_each_attribute(primitive, [&]<class T>(SharedArray<T>& array) {
    if (array.empty()) return;
    array = SharedArray<T>::build(count, [&](std::span<T> out) {
      meshopt_remapVertexBuffer(out.data(), array.data(), array.size(), sizeof(T), remap.data());
    });
  });
  return primitive;
}

}  // namespace

Primitive weld(const Primitive& primitive) {
  std::vector<meshopt_Stream> streams;
  for_each_attribute(primitive, [&]<class T>(const SharedArray<T>& array) {
    if (!array.empty()) streams.push_back({array.data(), sizeof(T), sizeof(T)});
  });
  const uint32_t* indices = primitive.indices.empty() ? nullptr : primitive.indices.data();
  std::vector<uint32_t> remap(primitive.positions.size());
  const size_t count = meshopt_generateVertexRemapMulti(
      remap.data(), indices, primitive.index_count(), remap.size(), streams.data(), streams.size());

  std::vector<uint32_t> kept;
  kept.reserve(primitive.index_count());
  for (size_t first = 0; first < primitive.index_count(); first += 3) {
    const auto corner = [&](size_t i) { return remap[indices ? indices[first + i] : first + i]; };
    const auto [a, b, c] = std::array{corner(0), corner(1), corner(2)};
    if (a != b && b != c && c != a) kept.insert(kept.end(), {a, b, c});
  }
  Primitive welded = move_vertices(primitive, remap, count);
  // Without indices the vertices would be read as triangles again.
  if (kept.empty()) for_each_attribute(welded, [](auto& array) { array = {}; });
  welded.indices = std::move(kept);
  return welded;
}

Primitive reorder_triangles(Primitive primitive) {
  const SharedArray<uint32_t> indices = primitive.indices;
  primitive.indices = SharedArray<uint32_t>::build(indices.size(), [&](std::span<uint32_t> out) {
    meshopt_optimizeVertexCache(out.data(), indices.data(), indices.size(),
                                primitive.positions.size());
  });
  return primitive;
}

Primitive reorder_vertices(const Primitive& primitive) {
  const SharedArray<uint32_t>& indices = primitive.indices;
  std::vector<uint32_t> remap(primitive.positions.size());
  const size_t count =
      meshopt_optimizeVertexFetchRemap(remap.data(), indices.data(), indices.size(), remap.size());
  Primitive reordered = move_vertices(primitive, remap, count);
  reordered.indices = SharedArray<uint32_t>::build(indices.size(), [&](std::span<uint32_t> out) {
    meshopt_remapIndexBuffer(out.data(), indices.data(), indices.size(), remap.data());
  });
  return reordered;
}

}  // namespace diorama
