#pragma once

#include "base/warnings.hpp"
#include "diorama/bake.hpp"

namespace diorama {

/// Primitives that shared their arrays still do afterwards.
void bake_meshes(Scene& scene, const BakeOptions& options);

/// A texture that materials read in several ways becomes one texture for each.
void bake_textures(Scene& scene, const BakeOptions& options, Warnings& warnings);

}  // namespace diorama
