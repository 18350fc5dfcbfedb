#pragma once

#include <span>
#include <vector>

#include "plan/view/placed_view.hpp"
#include "shading/frame_data.h"
#include "shading/light_grid.h"
#include "shading/scene_data.h"

namespace diorama::render {

/// Which lights each part of the view must consider.
struct LightGrid {
  std::vector<LightData> lights;  ///< Those that reach everywhere, and then those that cells list.
  uint32_t everywhere_count = 0;
  LightGridShape shape{};
  std::vector<uint32_t> cells;  ///< Empty if no light is listed.
};

/// Sorts `lights`, which are relative to the camera, into the cells that their ranges reach. The
/// host does it, since it holds the lights anyway and so the lists can be exactly large enough.
LightGrid make_light_grid(std::span<const LightData> lights, const PlacedView& view);

}  // namespace diorama::render
