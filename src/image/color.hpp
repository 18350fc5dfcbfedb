#pragma once

#include <cstdint>

#include "diorama/srgb.hpp"

namespace diorama {

/// What the bytes of an `rgba8` image mean. Alpha is always linear.
enum class ColorSpace : uint8_t { linear, srgb };

}  // namespace diorama
