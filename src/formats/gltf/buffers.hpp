#pragma once

#include <optional>
#include <vector>

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

struct BufferView {
  size_t index = 0;
  Bytes bytes;
  size_t stride = 0;  ///< Below 2^16. Zero means tightly packed.
};

/// The contents of a document's buffers. Safe from any thread.
class Buffers {
 public:
  /// Reads external buffers and decodes compressed views, in parallel. Throws `Error` if one is
  /// missing or too short.
  Buffers(const Document& document, const std::optional<Bytes>& binary_chunk);

  /// The buffer view that `reference` names. Throws `Error` unless it lies within its buffer.
  BufferView view(const Json& reference) const;

 private:
  Bytes range_of(const Json& source, const Json& view) const;
  void decode_views();

  const Document& document_;
  std::vector<std::optional<Bytes>> buffers_;
  std::map<size_t, Bytes> decoded_views_;
};

}  // namespace diorama::gltf
