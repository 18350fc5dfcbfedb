#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace diorama::render {

/// When something last changed. A later change, of anything, has a larger number.
using Revision = uint64_t;

inline Revision next_revision() {
  static std::atomic<Revision> last = 0;
  return ++last;
}

/// The last change of each kind. Whatever lasts between frames notes the latest of those that it
/// depends on, and is out of date once that differs.
struct Revisions {
  Revision layout = 0;      ///< All objects were made anew, as for another scene.
  Revision geometry = 0;    ///< An object came, went or took another pose.
  Revision transforms = 0;  ///< An object moved.
  Revision materials = 0;
  Revision textures = 0;  ///< One gained or lost mips, and nothing else did.
  Revision sprites = 0;
  Revision splats = 0;
  Revision lights = 0;
  Revision environment = 0;

  /// Of which surfaces there are, where they lie and what they are made of.
  Revision of_surfaces() const { return std::max({layout, geometry, transforms, materials}); }
  Revision latest() const {
    return std::max({of_surfaces(), textures, sprites, splats, lights, environment});
  }
};

}  // namespace diorama::render
