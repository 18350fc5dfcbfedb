#pragma once

#include "native/frame/frame.hpp"

namespace diorama::render::native {

bool has_overlay(const Plan& plan);

/// Draws what goes over the finished picture, in premultiplied display colours. Null if there is
/// nothing.
const LightPlane* draw_overlay(const Frame& frame, const Plane<float>& distances);

}  // namespace diorama::render::native
