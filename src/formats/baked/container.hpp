#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "diorama/shared_array.hpp"

// The outer layer of a .dio file: a header and checksummed sections. See docs/baked-format.md.

namespace diorama::baked {

inline constexpr uint32_t format_version = 1;
inline constexpr size_t alignment = 64;

/// Four characters that name a section.
using Tag = std::array<char, 4>;

constexpr Tag make_tag(const char (&text)[5]) { return {text[0], text[1], text[2], text[3]}; }

struct Section {
  Tag tag{};
  /// A reader that does not know the section must refuse the file instead of skipping it.
  bool required = false;
  /// The contents, in pieces, so that bulk data need not be copied to be written.
  std::vector<Bytes> pieces;
};

/// The whole file, as pieces to write one after the other.
std::vector<Bytes> assemble(std::span<const Section> sections);

bool recognises(std::span<const std::byte> file);

/// A file whose header and checksums have been checked.
class Container {
 public:
  /// Throws `Error` if the file is damaged, too new, or requires a section not in `known`.
  Container(const Bytes& file, std::span<const Tag> known);

  /// A section's contents, which share the file's storage. Empty if there is no such section.
  Bytes operator[](Tag tag) const;

 private:
  std::vector<std::pair<Tag, Bytes>> sections_;
};

}  // namespace diorama::baked
