#pragma once

#include "diorama/material.hpp"

namespace diorama {

/// Removes one of `material`'s maps, whose texture cannot be read, and leaves a neutral surface.
/// Most factors are that already; those that only make sense with their map are turned down.
inline void drop_map(Material& material, TextureMap& map) {
  if (&map == &material.emissive_map) material.emissive = glm::vec3(0);
  if (&map == &material.metallic_roughness_map) material.metallic = 0;
  if (&map == &material.specular_glossiness.map) {
    material.specular_glossiness.specular *= 0.04F;
    material.specular_glossiness.glossiness *= 0.5F;
  }
  map = {};
}

}  // namespace diorama
