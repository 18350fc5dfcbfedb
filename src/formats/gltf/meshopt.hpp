#pragma once

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

inline constexpr std::string_view meshopt_extension = "EXT_meshopt_compression";

/// Decodes the bytes that an EXT_meshopt_compression object points to.
Bytes decode_meshopt(const Json& extension, const Bytes& compressed, Budget& budget);

}  // namespace diorama::gltf
