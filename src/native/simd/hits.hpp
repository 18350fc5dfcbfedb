#pragma once

#include "native/simd/material_shader.hpp"

HWY_BEFORE_NAMESPACE();
namespace diorama::render::native::HWY_NAMESPACE {

/// A hit in each lane, all on one material.
using HitLanes = std::array<const RayHit*, lane_count>;

/// Gives `shader` their material and all that it reads. Maps are as blurred as a patch of this
/// width.
Face load_hits(MaterialShader& shader, const PathJob& job, const HitLanes& hits, Float width);

/// `passing_share` of one hit.
glm::vec3 share_passing(const PathJob& job, const RayHit& hit, bool passes_glass,
                        bool passes_any_glass);

}  // namespace diorama::render::native::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
