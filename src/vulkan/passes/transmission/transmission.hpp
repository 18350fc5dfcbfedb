#pragma once

#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {

/// Draws the nearest transmissive surfaces into `surfaces`. They refract and blur all that lies
/// behind them, `layers` included; glass behind glass only tints.
void add_transmission(const Frame& frame, const DrawLists& draws, const Lighting& lighting,
                      const Surfaces& surfaces, const TransparentLayers& layers);

}  // namespace diorama::render::vulkan
