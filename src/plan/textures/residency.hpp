#pragma once

#include <cstdint>
#include <span>

#include <glm/common.hpp>
#include <glm/vec2.hpp>

// Which mips should be on the device. A level here stands for itself and all coarser ones, and
// `level_count` for none.

namespace diorama::render {

struct MipShape {
  glm::uvec2 size{0};
  uint32_t level_count = 0;
  uint32_t finest = 0;  ///< That the device can hold.
  uint32_t texel_size = 4;
  bool has_stored_mips = false;  ///< Otherwise any level takes decoding the whole texture.

  glm::uvec2 size_of(uint32_t level) const { return glm::max(size >> level, 1U); }
  uint64_t bytes_from(uint32_t level) const;

  /// The coarsest level that, at this many pixels to a unit of UV, looks as the whole chain does.
  uint32_t level_for(float pixels_per_uv) const;

  /// The finest level that costs next to nothing.
  uint32_t thumbnail() const;
};

struct Residency {
  MipShape shape;
  uint32_t resident = 0;
  uint32_t needed = 0;  ///< By the last frame.
  uint32_t target = 0;  ///< What it should have.
};

/// Sets each target: what is needed, and what is there already if that fits `budget` too. Where
/// even the needs do not fit, all give up the same number of levels, which it returns.
uint32_t choose_targets(std::span<Residency* const> textures, uint64_t budget);

}  // namespace diorama::render
