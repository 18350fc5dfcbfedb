#pragma once

#include <sys/mman.h>

#include "base/fail.hpp"
#include "base/file.hpp"

namespace diorama::helper {

/// For libraries that read only from named files. It lasts as long as the process.
inline std::string name_in_memory(std::span<const std::byte> contents) {
  const int descriptor = memfd_create("contents", 0);
  if (descriptor < 0) fail(kind_of_errno(errno), "cannot be handed to its reader");
  std::string name = fmt::format("/proc/self/fd/{}", descriptor);
  write_file(name, contents);
  return name;
}

}  // namespace diorama::helper
