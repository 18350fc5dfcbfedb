#pragma once

#include "diorama/load.hpp"

namespace diorama {

/// Turns the roots so that what lay along `up` lies along +Y. A Z-up model's front, -Y, faces +Z.
void stand_upright(Scene& scene, Axis up);

/// The up axis of most files of a format that declares none, if that is not +Y.
std::optional<Axis> usual_up_axis(const SourceInfo& source);

}  // namespace diorama
