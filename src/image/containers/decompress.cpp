#include "image/containers/decompress.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include <libdeflate.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/fail.hpp"
#include "image/pixels.hpp"

namespace diorama {
namespace {

/// `attempt(room)` returns the size that it wrote, or nothing if it ran out of room.
template <class Attempt>
Bytes decompress(size_t stream_size, uint64_t size, const Attempt& attempt) {
  if (size > max_decompressed_size) {
    fail(ErrorKind::unsupported, "{} bytes after decompression are over the limit of {}", size,
         max_decompressed_size);
  }
  // Few images shrink by more than the first guess allows, so most take one attempt.
  for (uint64_t room = 32 * stream_size + (1 << 20);; room *= 4) {
    std::optional<size_t> written;
    Bytes bytes = build_pixels(std::min(room, size),
                               [&](std::span<std::byte> target) { written = attempt(target); });
    if (written == size) return bytes;
    if (written) fail("the compressed data holds {} bytes instead of {}", *written, size);
    if (room >= size) fail("the compressed data holds more than {} bytes", size);
  }
}

}  // namespace

Bytes decompress_zlib(std::span<const std::byte> stream, uint64_t size) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  return decompress(stream.size(), size, [&](std::span<std::byte> room) -> std::optional<size_t> {
    size_t written = 0;
    const libdeflate_result result = libdeflate_zlib_decompress(
        inflater.get(), stream.data(), stream.size(), room.data(), room.size(), &written);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE) return std::nullopt;
    if (result != LIBDEFLATE_SUCCESS) fail("the zlib data is damaged");
    return written;
  });
}

Bytes decompress_zstd(std::span<const std::byte> stream, uint64_t size) {
  return decompress(stream.size(), size, [&](std::span<std::byte> room) -> std::optional<size_t> {
    const size_t result = ZSTD_decompress(room.data(), room.size(), stream.data(), stream.size());
    if (ZSTD_getErrorCode(result) == ZSTD_error_dstSize_tooSmall) return std::nullopt;
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
      fail(ErrorKind::out_of_memory, "out of memory");
    if (ZSTD_isError(result) != 0) fail("the zstd data is damaged: {}", ZSTD_getErrorName(result));
    return result;
  });
}

}  // namespace diorama
