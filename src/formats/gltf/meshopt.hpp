#pragma once

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

/// A buffer's or a view's KHR_meshopt_compression or EXT_meshopt_compression, which may be absent.
Json meshopt_extension(const Json& owner);

/// Decodes the bytes that an EXT_meshopt_compression object points to.
Bytes decode_meshopt(const Json& extension, const Bytes& compressed, Budget& budget);

}  // namespace diorama::gltf
