#include "formats/ply/rows.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "formats/text.hpp"

namespace diorama::ply {

void RowReader::check_room(const Element& element) const {
  // Each value takes a byte at least. Text may still have some on the current line.
  const size_t left = encoding_ == Encoding::text
                          ? scanner_.remaining().size() + TextScanner(scanner_).rest().size()
                          : bytes_.size();
  if (element.count > left / element.properties.size()) {
    fail("is truncated: its last {} bytes cannot hold {} elements {}", left, element.count,
         quote(element.name));
  }
}

void RowReader::read_row(const Element& element) {
  const size_t count = element.properties.size();
  values_.resize(count);
  lists_.resize(count);
  for (size_t i = 0; i < count; ++i) {
    const Property& property = element.properties[i];
    lists_[i].clear();
    values_[i] = property.count_type ? 0 : read_value(property.type);
    if (!property.count_type) continue;
    // Some writers declare a list and then leave it off the end of each line.
    if (i > 0 && encoding_ == Encoding::text && TextScanner(scanner_).rest().empty()) continue;
    const double length = read_value(*property.count_type);
    while (static_cast<double>(lists_[i].size()) < length)
      lists_[i].push_back(read_value(property.type));
  }
}

template <class T>
double RowReader::read_binary() {
  std::array<char, sizeof(T)> stored{};
  if (bytes_.size() < stored.size()) fail("is truncated: it ends before its last element");
  bytes_.copy(stored.data(), stored.size());
  bytes_.remove_prefix(stored.size());
  if (encoding_ == Encoding::big_endian) std::ranges::reverse(stored);
  return std::bit_cast<T>(stored);
}

double RowReader::read_value(Type type) {
  if (encoding_ == Encoding::text) return scanner_.number(scanner_.any_word());
  switch (type) {
    case Type::int8: return read_binary<int8_t>();
    case Type::uint8: return read_binary<uint8_t>();
    case Type::int16: return read_binary<int16_t>();
    case Type::uint16: return read_binary<uint16_t>();
    case Type::int32: return read_binary<int32_t>();
    case Type::uint32: return read_binary<uint32_t>();
    case Type::float32: return read_binary<float>();
    default: return read_binary<double>();
  }
}

}  // namespace diorama::ply
