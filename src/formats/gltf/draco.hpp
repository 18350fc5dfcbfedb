#pragma once

#include <map>

#include "formats/gltf/accessors.hpp"

namespace diorama::gltf {

inline constexpr std::string_view draco_extension = "KHR_draco_mesh_compression";

/// The triangles in each buffer view of Draco data. They are empty for a point cloud.
using DracoIndices = std::map<size_t, SharedArray<uint32_t>>;

/// Decodes all Draco data in parallel, and supplies the attributes to their accessors.
DracoIndices decode_draco(const Document& document, const Buffers& buffers, Accessors& accessors);

}  // namespace diorama::gltf
