#pragma once

#include <string_view>

#include <pugixml.hpp>

#include "formats/archive/zip_archive.hpp"
#include "formats/classic/text_scanner.hpp"
#include "formats/text.hpp"

// Files choose their own prefixes for 3MF's namespaces, so names are compared without them.

namespace diorama::threemf {

inline std::string_view local_name(const char* name) {
  const std::string_view whole(name);
  return whole.substr(whole.find(':') + 1);
}

inline pugi::xml_node child_of(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child(
      [&](const pugi::xml_node& one) { return local_name(one.name()) == name; });
}

inline void for_each_child(const pugi::xml_node& parent, std::string_view name, const auto& visit) {
  for (const pugi::xml_node& child : parent.children()) {
    if (local_name(child.name()) == name) visit(child);
  }
}

inline pugi::xml_attribute attribute_of(const pugi::xml_node& node, std::string_view name) {
  return node.find_attribute(
      [&](const pugi::xml_attribute& one) { return local_name(one.name()) == name; });
}

inline double number_of(const pugi::xml_node& node, const char* name) {
  const std::string_view text = node.attribute(name).value();
  const std::optional<double> number = parse_number(TextScanner(text).any_word());
  if (!number) fail("the '{}' of a {} is {}, not a number", name, quote(node.name()), quote(text));
  return *number;
}

/// Throws `Error` if the part is missing or damaged.
inline void parse_part(ZipArchive& package, const std::string& name, pugi::xml_document& document) {
  const Bytes text = package.read(name);
  const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size());
  if (!result)
    fail("its part {} is damaged at byte {}: {}", quote(name), result.offset, result.description());
}

}  // namespace diorama::threemf
