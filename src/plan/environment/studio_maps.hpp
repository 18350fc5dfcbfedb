#pragma once

#include "diorama/shared_array.hpp"

namespace diorama::render {

/// The `FilteredMaps` of the built-in studio, which the build made and embedded.
Bytes studio_maps();

}  // namespace diorama::render
