#pragma once

#include "diorama/load.hpp"

namespace diorama {

/// Turns the roots so that what lay along `up` lies along +Y. A Z-up model's front, -Y, faces +Z.
void stand_upright(Scene& scene, Axis up);

/// Whether the format declares no up axis, and most of its files have +Z.
bool is_usually_z_up(const SourceInfo& source);

}  // namespace diorama
