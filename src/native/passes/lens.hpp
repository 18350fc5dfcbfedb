#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

/// `light` with depth of field, or null if that is off.
const LightPlane* blur_by_depth(const Frame& frame, const LightPlane& light,
                                const Plane<float>& distances);

/// The stops that bring the geometric mean of what is covered to middle grey, as far as the
/// exposure has adapted. Null unless it is automatic.
std::optional<float> meter_light(const Plan& plan, const LightPlane& light);

}  // namespace diorama::render::native
