#include "formats/gltf/buffers.hpp"

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/diagnose.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama::gltf {
namespace {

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
    if (const std::string_view uri = buffer["uri"].text(); !uri.empty()) {
      buffers_[index] =
          with_context_of(buffer, [&] { return read_uri(uri, document.context); }).bytes;
    } else if (index == 0) {
      buffers_[index] = binary_chunk;
    }
    if (buffers_[index]) check_length(buffer, *buffers_[index]);
    progress.advance();
  });
}

BufferView Buffers::view(const Json& reference) const {
  const size_t index = document_.buffer_views.index_of(reference);
  const Json view = document_.buffer_views[index];
  const size_t buffer_index = document_.buffers.index_of(view["buffer"]);
  const std::optional<Bytes>& buffer = buffers_[buffer_index];
  if (!buffer) fail("buffer {} has neither a 'uri' nor a binary chunk", buffer_index);

  const uint64_t offset = view["byteOffset"].integer(0);
  const uint64_t length = view["byteLength"].integer();
  if (offset + length > buffer->size()) {
    fail("{} takes bytes {}..{} of buffer {}, which has {}", view.name(), offset, offset + length,
         buffer_index, buffer->size());
  }
  const uint64_t stride = view["byteStride"].integer(0);
  if (stride > UINT16_MAX) fail("{} has an impossible stride of {} bytes", view.name(), stride);
  return {index, buffer->slice(offset, length), stride};
}

LoadContext::File read_uri(std::string_view uri, LoadContext& context) {
  return is_data_uri(uri) ? LoadContext::File{.bytes = decode_data_uri(uri)} : context.read(uri);
}

}  // namespace diorama::gltf
