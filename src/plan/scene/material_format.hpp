#pragma once

#include "diorama/material.hpp"
#include "shading/material_data.h"

namespace diorama::render {

/// All but its maps.
MaterialData pack_factors(const Material& material);

MapData pack_map(const TextureMap& map, uint32_t entry);

/// The features that its factors and modes call for.
uint32_t features_of(const Material& material);

/// Whether a material with `features` reads the map at all.
bool reads_map(uint32_t features, uint32_t map);

}  // namespace diorama::render
