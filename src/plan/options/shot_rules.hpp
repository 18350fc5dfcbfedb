#pragma once

#include "diorama/renderer.hpp"
#include "plan/options/abilities.hpp"

namespace diorama::render {

/// How a frame finds its light.
enum class Technique : uint8_t {
  raster,  ///< Shadow maps and screen-space effects.
  hybrid,  ///< Rasterised surfaces, from which rays find shadows, reflections and bounced light.
  paths,   ///< Path tracing.
};

/// Throws `Error` for a shot that is invalid, or that the device cannot draw.
void check_shot(const Shot& shot, const Abilities& abilities);

/// Turns off what other parts of the shot rule out, or make needless. Back ends rely on that.
Shot without_conflicts(Shot shot);

/// For options without conflicts.
Technique technique_of(const Options& options);

/// Replaces ray-traced effects by two paths for each of their frames.
Options with_paths_for_effects(Options options);

}  // namespace diorama::render
