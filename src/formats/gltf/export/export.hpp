#pragma once

#include "formats/gltf/export/output.hpp"

namespace diorama::gltf {

/// The pieces of a GLB file; or, given `side_files`, of a .gltf file.
std::vector<Bytes> export_scene(const Scene& scene, Warnings& warnings, SideFiles side_files = {});

}  // namespace diorama::gltf
