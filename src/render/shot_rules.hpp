#pragma once

#include "diorama/renderer.hpp"
#include "gpu/adapter.hpp"

namespace diorama::render {

/// Throws `Error` for a shot that is invalid, or that the device cannot draw.
void check_shot(const Shot& shot, const gpu::Adapter& adapter);

/// Turns off what other parts of the shot rule out, or make needless. Passes rely on that.
Shot without_conflicts(Shot shot);

}  // namespace diorama::render
