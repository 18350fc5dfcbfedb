#include <cstddef>
#include <cstdint>
#include <span>

#include "diorama/error.hpp"
#include "diorama/image.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  // A few bytes can truly hold a huge image, which would only spend the fuzzer's time and memory.
  constexpr uint64_t most_pixels = 1 << 18;
  const std::span<const std::byte> file = std::as_bytes(std::span(data, size));
  try {
    const diorama::ImageHeader header = diorama::read_image_header(file);
    if (uint64_t{header.width} * header.height > most_pixels) return 0;
    diorama::decode_image(file);
    diorama::decode_levels(file);
  } catch (const diorama::Error&) {
    return 0;
  }
  return 0;
}
