#include "image/pixels.hpp"

#include <new>

#include "base/fail.hpp"

namespace diorama {

Bytes build_pixels(size_t size, absl::FunctionRef<void(std::span<std::byte>)> fill) {
  try {
    return Bytes::build(size, fill);
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::out_of_memory, "out of memory for {} bytes of pixels", size);
  }
}

}  // namespace diorama
