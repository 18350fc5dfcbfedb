#pragma once

#include "diorama/scene.hpp"

namespace diorama {

/// Builds the demo scene, an orrery on a table. Its geometry, textures, clip and flipbooks are
/// generated.
Scene demo_scene();

}  // namespace diorama
