#pragma once

#include "plan/frame/plan.hpp"

namespace diorama::render {

/// `overlay` with the lines that the debug options ask for, and those of a frozen frustum.
Overlay with_debug_lines(Overlay overlay, const Plan& plan);

}  // namespace diorama::render
