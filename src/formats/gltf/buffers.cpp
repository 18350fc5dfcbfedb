#include "formats/gltf/buffers.hpp"

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/diagnose.hpp"
#include "formats/gltf/meshopt.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama::gltf {
namespace {

Bytes read_buffer(std::string_view uri, LoadContext& context) {
  constexpr std::string_view extensions[] = {".bin", ".glbin", ".glbuf"};  // The specification's.
  return is_data_uri(uri) ? decode_data_uri(uri) : context.read_raw(uri, extensions).bytes;
}

void check_length(const Json& buffer, const Bytes& bytes) {
  // Some exporters count padding that they never write.
  constexpr uint64_t padding = 3;
  const uint64_t length = buffer["byteLength"].integer(0);
  if (length <= bytes.size() + padding) return;

  const std::string_view uri = buffer["uri"].text();
  const std::string source = uri.empty() || is_data_uri(uri) ? "its data" : quote(uri);
  if (const auto cause = diagnose_wrong_file(bytes.span())) {
    fail("{}: {} {}", buffer.name(), source, *cause);
  }
  fail("{}: {} is truncated: it has {} of {} bytes", buffer.name(), source, bytes.size(), length);
}

}  // namespace

Buffers::Buffers(const Document& document, const std::optional<Bytes>& binary_chunk)
    : document_(document), buffers_(document.buffers.size()) {
  ProgressCounter progress(document.context.options.progress, "reading buffers", buffers_.size());
  parallel_for(buffers_.size(), [&](size_t index) {
    const Json buffer = document.buffers[index];
    const std::string_view uri = buffer["uri"].text();
    if (meshopt_extension(buffer)["fallback"].boolean(false)) return progress.advance();
    if (!uri.empty()) {
      buffers_[index] = with_context_of(buffer, [&] { return read_buffer(uri, document.context); });
    } else if (index == 0) {
      buffers_[index] = binary_chunk;
    }
    if (buffers_[index]) check_length(buffer, *buffers_[index]);
    progress.advance();
  });
  decode_views();
}

BufferView Buffers::view(const Json& reference) const {
  const size_t index = document_.buffer_views.index_of(reference);
  const Json view = document_.buffer_views[index];
  const uint64_t stride = view["byteStride"].integer(0);
  if (stride > UINT16_MAX) fail("{} has an impossible stride of {} bytes", view.name(), stride);
  const auto decoded = decoded_views_.find(index);
  return {index, decoded != decoded_views_.end() ? decoded->second : range_of(view, view), stride};
}

/// The bytes that the `buffer`, `byteOffset` and `byteLength` of `source` give for `view`.
Bytes Buffers::range_of(const Json& source, const Json& view) const {
  const size_t index = document_.buffers.index_of(source["buffer"]);
  const std::optional<Bytes>& buffer = buffers_[index];
  if (!buffer) fail("buffer {} has neither a 'uri' nor a binary chunk", index);

  const uint64_t offset = source["byteOffset"].integer(0);
  const uint64_t length = source["byteLength"].integer();
  if (offset + length > buffer->size()) {
    fail("{} takes bytes {}..{} of buffer {}, which has {}", view.name(), offset, offset + length,
         index, buffer->size());
  }
  return buffer->slice(offset, length);
}

void Buffers::decode_views() {
  std::vector<size_t> compressed;
  for (size_t index = 0; index < document_.buffer_views.size(); ++index) {
    if (!meshopt_extension(document_.buffer_views[index])) continue;
    compressed.push_back(index);
    decoded_views_[index] = {};
  }
  parallel_for(compressed.size(), [&](size_t i) {
    const Json view = document_.buffer_views[compressed[i]];
    const Json extension = meshopt_extension(view);
    const Bytes source = range_of(extension, view);
    decoded_views_.at(compressed[i]) = with_context_of(
        view, [&] { return decode_meshopt(extension, source, document_.context.budget); });
  });
}

}  // namespace diorama::gltf
