#pragma once

#include <cstddef>
#include <span>

// What KHR_meshopt_compression adds to the older extension. Debian's meshoptimizer predates both.

namespace diorama::gltf {

bool is_meshopt_v1(std::span<const std::byte> stream);

/// Decodes version 1 of the attribute stream. `stride` is a multiple of 4 up to 256, and divides
/// the size of `out`. Throws `Error` if the stream is damaged.
void decode_meshopt_v1(std::span<const std::byte> stream, size_t stride, std::span<std::byte> out);

/// Turns YCoCg into RGB in place. `stride` is 4 or 8.
void decode_color_filter(void* colors, size_t count, size_t stride);

}  // namespace diorama::gltf
