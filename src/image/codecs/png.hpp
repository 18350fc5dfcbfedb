#pragma once

#include <cstdint>
#include <string_view>

#include <glm/vec2.hpp>

#include "diorama/shared_array.hpp"

// What the PNG reader and writer share, from https://www.w3.org/TR/png-3/.

namespace diorama::png {

inline constexpr std::string_view signature = "\x89PNG\r\n\x1a\n";

enum class ColorType : uint8_t { grey = 0, rgb = 2, palette = 3, grey_alpha = 4, rgba = 6 };

/// What a row's bytes are stored as differences from.
enum class Filter : uint8_t { none, left, above, average, paeth };

/// With 16 bits a pixel.
Bytes encode_grey(glm::uvec2 size, std::span<const uint16_t> values);

}  // namespace diorama::png
