#pragma once

#include <string>
#include <vector>

#include "diorama/shared_array.hpp"

namespace diorama::exr {

/// Each takes four bytes of a pixel.
struct Channels {
  std::vector<std::string> names;
  bool are_floats = true;  ///< Otherwise unsigned.
};

Bytes encode(uint32_t width, uint32_t height, const Channels& channels,
             std::span<const std::byte> pixels);

}  // namespace diorama::exr
