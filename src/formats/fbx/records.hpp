#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/budget.hpp"

// Both encodings of FBX are a tree of named records, each with a list of values.

namespace diorama::fbx {

enum class Encoding : uint8_t { text, little_endian, big_endian };

/// It points into the file. Values stay encoded until they are needed, so that meshes can decode
/// theirs in parallel.
struct Record {
  std::string_view name;
  std::string_view encoded_values;
  Encoding encoding = Encoding::text;
  std::vector<Record> children;

  /// The first child of that name, or an empty record.
  const Record& operator[](std::string_view child_name) const;
  explicit operator bool() const { return !name.empty(); }
};

struct RecordTree {
  Record root;
  int version = 0;  ///< Such as 7400.
};

bool is_binary(std::string_view file);

/// Throws `Error` if the file is damaged.
RecordTree read_records(std::string_view file, Budget& budget);

}  // namespace diorama::fbx
