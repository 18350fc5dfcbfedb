#include "formats/ply/header.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "formats/text.hpp"

namespace diorama::ply {
namespace {

std::string lower_word(TextScanner& line) {
  return absl::AsciiStrToLower(std::string(line.word()));
}

Type type_named(const std::string& name, const TextScanner& line) {
  constexpr std::string_view names[] = {"char",   "int8",    "uchar",  "uint8",  "short", "int16",
                                        "ushort", "uint16",  "int",    "int32",  "uint",  "uint32",
                                        "float",  "float32", "double", "float64"};
  const auto* found = std::ranges::find(names, name);
  if (found == std::end(names)) line.refuse("{} is not a type of PLY", quote(name));
  return static_cast<Type>((found - names) / 2);
}

Encoding read_encoding(TextScanner& line) {
  const std::string name = lower_word(line);
  if (name == "ascii") return Encoding::text;
  if (name == "binary_little_endian") return Encoding::little_endian;
  if (name != "binary_big_endian") line.refuse("{} is not a format of PLY", quote(name));
  return Encoding::big_endian;
}

Property read_property(TextScanner& line) {
  Property property;
  std::string type = lower_word(line);
  if (type == "list") {
    property.count_type = type_named(lower_word(line), line);
    type = lower_word(line);
  }
  property.type = type_named(type, line);
  property.name = lower_word(line);
  return property;
}

}  // namespace

Header read_header(TextScanner& scanner, Warnings& warnings) {
  Header header;
  while (scanner.next_line()) {
    const std::string keyword = lower_word(scanner);
    if (keyword == "end_header") return header;
    if (keyword == "format") {
      header.encoding = read_encoding(scanner);
    } else if (keyword == "element") {
      const std::string name = lower_word(scanner);
      const int64_t count = scanner.integer(scanner.word());
      if (count < 0) scanner.refuse("an element cannot have the count {}", count);
      header.elements.push_back({name, static_cast<uint64_t>(count)});
    } else if (keyword == "property") {
      if (header.elements.empty()) scanner.refuse("a property comes before any element");
      header.elements.back().properties.push_back(read_property(scanner));
    } else if (keyword == "comment") {
      if (lower_word(scanner) == "texturefile") header.textures.emplace_back(scanner.rest());
    } else if (!keyword.empty() && keyword != "ply" && keyword != "obj_info") {
      scanner.warn_of_unknown(keyword, warnings);
    }
  }
  fail("is truncated: its header has no 'end_header'");
}

Columns find_columns(const Element& element, Spellings spellings) {
  for (const auto& names : spellings) {
    Columns columns;
    for (const std::string_view name : names) {
      const auto found = std::ranges::find(element.properties, name, &Property::name);
      if (found != element.properties.end()) columns.push_back(found - element.properties.begin());
    }
    if (columns.size() == names.size()) return columns;
  }
  return {};
}

}  // namespace diorama::ply
