#pragma once

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

/// An element's `extras` and its packet of KHR_xmp_json_ld.
Metadata read_metadata(const Document& document, const Json& element);

/// What the document holds that a `Scene` has no place for, as `SourceInfo::left_out` words it.
std::vector<std::string> list_left_out(const Document& document);

}  // namespace diorama::gltf
