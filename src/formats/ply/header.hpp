#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/classic/text_scanner.hpp"

namespace diorama::ply {

enum class Type : uint8_t { int8, uint8, int16, uint16, int32, uint32, float32, float64 };
enum class Encoding : uint8_t { text, little_endian, big_endian };

struct Property {
  std::string name;  ///< In lower case.
  Type type = Type::float32;
  std::optional<Type> count_type;  ///< Only a list has one.
};

struct Element {
  std::string name;
  uint64_t count = 0;
  std::vector<Property> properties;
};

/// The positions of some properties that belong together. It is empty if the element lacks any.
using Columns = std::vector<size_t>;
using Spellings = std::initializer_list<std::initializer_list<std::string_view>>;

Columns find_columns(const Element& element, Spellings spellings);

struct Header {
  Encoding encoding = Encoding::text;
  std::vector<Element> elements;
  std::vector<std::string> textures;
};

/// Leaves `scanner` on the header's last line.
Header read_header(TextScanner& scanner, Warnings& warnings);

}  // namespace diorama::ply
