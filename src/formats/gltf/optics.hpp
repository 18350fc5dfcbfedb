#pragma once

#include <vector>

#include "formats/gltf/document.hpp"

namespace diorama::gltf {

// Each adds all of the document's in order, and returns their ids.

std::vector<CameraId> read_cameras(const Document& document, Table<Camera>& table);
std::vector<LightId> read_lights(const Document& document, Table<Light>& table);

}  // namespace diorama::gltf
