#pragma once

#include "native/raster/draw_list.hpp"
#include "plan/frame/plan.hpp"

namespace diorama::render::native {

/// What a view is drawn for.
enum class Purpose : uint8_t {
  picture,
  solid_depth,
  solid_surfaces,  ///< The same with ids.
  shadow,
  shadow_of_both_sides,
  surface_data,  ///< Blended surfaces count where their alpha is high enough.
  selection,
};

/// One for each of the scene's buckets, and then those that `DrawStyle::edges` point to.
std::vector<DrawStyle> styles_for(const Plan& plan, Purpose purpose);

}  // namespace diorama::render::native
