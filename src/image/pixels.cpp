#include "image/pixels.hpp"

#include <cstdlib>
#include <memory>

#include <sys/mman.h>

#include "base/fail.hpp"

namespace diorama {

Bytes build_pixels(size_t size, absl::FunctionRef<void(std::span<std::byte>)> fill) {
  // Faulting in a large image 4 KiB at a time takes as long as decoding it.
  constexpr size_t huge_page = size_t{2} << 20;
  if (size < huge_page) return Bytes::build(size, fill);

  void* memory = nullptr;
  if (::posix_memalign(&memory, huge_page, size) != 0) {
    fail("{} bytes of pixels do not fit in memory", size);
  }
  const std::shared_ptr<void> owner(memory, std::free);
  ::madvise(memory, size, MADV_HUGEPAGE);
  const std::span bytes(static_cast<std::byte*>(memory), size);
  fill(bytes);
  return {owner, bytes};
}

}  // namespace diorama
