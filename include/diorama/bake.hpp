#pragma once

#include <cstdint>

#include "diorama/progress.hpp"
#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

struct BakeOptions {
  /// In texels. Textures with a longer side are scaled down to it. 0 keeps every size.
  uint32_t max_texture_size = 0;
  /// To BC7. Small textures that it would visibly harm, such as palettes, are left as they are.
  bool compress_textures = true;
  /// Runs `merge_by_material` first.
  bool merge_by_material = false;
  ProgressCallback progress;
};

/// Does ahead of time, on all cores, what makes a scene quick to open and to draw: it welds
/// geometry, builds its levels of detail, generates tangents, and replaces image files with mip
/// chains. The result keeps the ids of `scene`. A texture that cannot be decoded is dropped with a
/// warning in `source.warnings`, and also in `source.transient_errors` if memory ran out. An
/// invalid mesh is an `Error`.
Scene bake(const Scene& scene, const BakeOptions& options = {});

}  // namespace diorama
#pragma GCC visibility pop
