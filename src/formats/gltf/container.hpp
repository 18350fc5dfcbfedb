#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "diorama/shared_array.hpp"

namespace diorama::gltf {

/// The parts of a .gltf or .glb file. Both point into the file's bytes.
struct Container {
  std::string_view json;  ///< Without any byte-order mark or padding.
  std::optional<Bytes> binary_chunk;
};

/// The pieces of a GLB file. `binary` is a multiple of four bytes long.
std::vector<Bytes> assemble_glb(std::string json, std::span<const Bytes> binary);

bool is_glb(std::span<const std::byte> file);

/// Throws `Error` for a truncated or damaged GLB.
Container open_container(const Bytes& file);

/// Throws the `Error` for a file of the format's first, incompatible version.
[[noreturn]] void refuse_version_1();

}  // namespace diorama::gltf
