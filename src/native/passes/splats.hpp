#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// Sorts, projects and bins the splats of a plan that has some.
const BinnedSplats& bin_splats(const Frame& frame);

}  // namespace diorama::render::native
