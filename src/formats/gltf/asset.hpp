#pragma once

#include "diorama/scene.hpp"
#include "formats/gltf/document.hpp"

namespace diorama::gltf {

/// Throws `Error` unless `root` is glTF of a version that we read and requires only extensions
/// that we support. Warns about other extensions that we ignore.
void check_compatibility(const Json& root, Warnings& warnings);

/// Everything but the files and warnings, which are the same for every format.
SourceInfo read_source_info(const Document& document);

}  // namespace diorama::gltf
