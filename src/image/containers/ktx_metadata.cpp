#include "image/containers/ktx_metadata.hpp"

#include <algorithm>
#include <string_view>

#include "image/codecs/byte_reader.hpp"

namespace diorama {

Presentation read_ktx_metadata(std::span<const std::byte> entries, bool big_endian) {
  Presentation presentation;
  ByteReader reader(entries);
  while (reader.rest().size() >= sizeof(uint32_t)) {
    const size_t size = reader.word(big_endian);
    const std::string_view entry = as_text(reader.take(size));
    reader.take(std::min(round_up(size, 4) - size, reader.rest().size()));
    const std::string_view key = entry.substr(0, entry.find('\0'));
    std::string_view value = entry.substr(std::min(key.size() + 1, entry.size()));
    value = value.substr(0, value.find('\0'));

    // Early tools wrote a capital O. The values look like "S=r,T=u" in KTX 1, and "ru" in KTX 2.
    if (key == "KTXorientation" || key == "KTXOrientation") {
      presentation.starts_on_the_right = std::ranges::count(value, 'l') > 0;
      presentation.starts_at_the_bottom = std::ranges::count(value, 'u') > 0;
    } else if (key == "KTXswizzle") {
      if (value.size() != 4 || value.find_first_not_of("rgba01") != std::string_view::npos) {
        fail("KTXswizzle must be four of the letters r, g, b, a, 0 and 1");
      }
      std::ranges::copy(value, presentation.swizzle.begin());
    }
  }
  return presentation;
}

}  // namespace diorama
