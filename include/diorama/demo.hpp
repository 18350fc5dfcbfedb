#pragma once

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Builds the demo scene, an orrery on a table. Its geometry, textures, clip and flipbooks are
/// generated.
Scene demo_scene();

}  // namespace diorama
#pragma GCC visibility pop
