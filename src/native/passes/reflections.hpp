#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Screen-space reflections of the last frame's light. Null if the plan has none.
const Reflections* find_reflections(const Frame& frame);

}  // namespace diorama::render::native
