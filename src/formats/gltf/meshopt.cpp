#include "formats/gltf/meshopt.hpp"

#include <meshoptimizer.h>

#include "formats/gltf/meshopt_v1.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

using Decoder = int (*)(void*, size_t, size_t, const unsigned char*, size_t);
using MeshoptFilter = void (*)(void*, size_t, size_t);

// The library asserts its preconditions, so each is checked here first.

Decoder choose_decoder(std::string_view mode, uint64_t count, uint64_t stride) {
  const bool is_index_size = stride == 2 || stride == 4;
  if (mode == "ATTRIBUTES" && stride % 4 == 0 && stride > 0 && stride <= 256) {
    return meshopt_decodeVertexBuffer;
  }
  if (mode == "TRIANGLES" && is_index_size && count % 3 == 0) return meshopt_decodeIndexBuffer;
  if (mode == "INDICES" && is_index_size) return meshopt_decodeIndexSequence;
  fail("the mode {} cannot hold {} elements of {} bytes", quote(mode), count, stride);
}

MeshoptFilter choose_filter(std::string_view filter, uint64_t stride) {
  if (filter == "NONE") return nullptr;
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) return meshopt_decodeFilterOct;
  if (filter == "QUATERNION" && stride == 8) return meshopt_decodeFilterQuat;
  if (filter == "EXPONENTIAL" && stride % 4 == 0) return meshopt_decodeFilterExp;
  if (filter == "COLOR" && (stride == 4 || stride == 8)) return decode_color_filter;
  fail("the filter {} cannot apply to elements of {} bytes", quote(filter), stride);
}

}  // namespace

Json meshopt_extension(const Json& owner) {
  const Json ratified = owner.extension("KHR_meshopt_compression");
  return ratified ? ratified : owner.extension("EXT_meshopt_compression");
}

Bytes decode_meshopt(const Json& extension, const Bytes& compressed, Budget& budget) {
  const uint64_t count = extension["count"].integer();
  const uint64_t stride = extension["byteStride"].integer();
  const Decoder decode = choose_decoder(extension["mode"].required().text(), count, stride);
  const MeshoptFilter filter = choose_filter(extension["filter"].text("NONE"), stride);

  const bool is_v1 = decode == meshopt_decodeVertexBuffer && is_meshopt_v1(compressed);
  const uint64_t best_ratio = is_v1 ? 1024 : 64;  // Two bits stand for 256 or 16 bytes of zeros.
  if (count * stride > best_ratio * compressed.size()) {
    fail("{} compressed bytes cannot hold {} elements of {} bytes", compressed.size(), count,
         stride);
  }
  budget.allocate(count * stride);
  return Bytes::build(count * stride, [&](std::span<std::byte> out) {
    const auto* source = reinterpret_cast<const unsigned char*>(compressed.data());
    if (is_v1) {
      with_context("its meshopt data is damaged",
                   [&] { decode_meshopt_v1(compressed, stride, out); });
    } else if (decode(out.data(), count, stride, source, compressed.size()) != 0) {
      fail("its meshopt data is damaged");
    }
    if (filter != nullptr) filter(out.data(), count, stride);
  });
}

}  // namespace diorama::gltf
