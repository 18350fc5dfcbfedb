#pragma once

#include <memory>
#include <string>

#include "diorama/shared_array.hpp"

struct zip;

namespace diorama::threemf {

/// A ZIP archive in memory.
class Package {
 public:
  /// Throws `Error` if it is damaged.
  explicit Package(Bytes file);

  /// Names may start with a slash, be percent-encoded and be in any letter case.
  bool contains(const std::string& name) const;
  std::string read(const std::string& name);

 private:
  int64_t locate(const std::string& name) const;

  Bytes file_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  uint64_t unpacked_ = 0;
};

}  // namespace diorama::threemf
