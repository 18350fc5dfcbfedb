#include "scene/weld.hpp"

#include <meshoptimizer.h>

namespace diorama {
namespace {

const uint32_t* indices_or_null(const Primitive& primitive) {
  return primitive.indices.empty() ? nullptr : primitive.indices.data();
}

/// `remap` gives each vertex's new place among `count`, or ~0 to drop it.
Primitive move_vertices(Primitive primitive, std::span<const uint32_t> remap, size_t count) {
  primitive.indices =
      SharedArray<uint32_t>::build(primitive.index_count(), [&](std::span<uint32_t> out) {
        meshopt_remapIndexBuffer(out.data(), indices_or_null(primitive), out.size(), remap.data());
      });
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
  // meshoptimizer compares up to 16 arrays, so any more go by a number for their contents.
  constexpr size_t most_streams = 16;
  std::vector<uint32_t> numbers;
  while (streams.size() > most_streams) {
    std::vector<uint32_t> joined(primitive.positions.size());
    const size_t kept = streams.size() - most_streams;
    meshopt_generateVertexRemapMulti(joined.data(), indices_or_null(primitive),
                                     primitive.index_count(), joined.size(), &streams[kept],
                                     most_streams);
    numbers = std::move(joined);
    streams.resize(kept);
    streams.push_back({numbers.data(), sizeof(uint32_t), sizeof(uint32_t)});
  }
  std::vector<uint32_t> remap(primitive.positions.size());
  const size_t count = meshopt_generateVertexRemapMulti(remap.data(), indices_or_null(primitive),
                                                        primitive.index_count(), remap.size(),
                                                        streams.data(), streams.size());

  return move_vertices(primitive, remap, count);
}

Primitive reorder_vertices(const Primitive& primitive) {
  const SharedArray<uint32_t>& indices = primitive.indices;
  std::vector<uint32_t> remap(primitive.positions.size());
  const size_t count =
      meshopt_optimizeVertexFetchRemap(remap.data(), indices.data(), indices.size(), remap.size());
  return move_vertices(primitive, remap, count);
}

}  // namespace diorama
