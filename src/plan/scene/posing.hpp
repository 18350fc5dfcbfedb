#pragma once

#include <span>

#include "diorama/options.hpp"
#include "plan/scene/geometry_store.hpp"
#include "scene/deformation.hpp"

namespace diorama::render {

/// Fills `joints`, which has room for each of the geometry's rig, and returns a box around the
/// posed vertices. With a null `skin` they stay in the space in which they are stored.
Box pose_rig(const Geometry& geometry, std::span<const float> weights, const SkinPose* skin,
             SkinningMethod method, std::span<JointData> joints);

}  // namespace diorama::render
