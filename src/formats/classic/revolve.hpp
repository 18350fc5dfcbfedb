#pragma once

#include "formats/classic/polygon_mesh.hpp"

namespace diorama {

/// A point of an outline that turns about an axis.
struct ProfilePoint {
  float radius = 0;
  float height = 0;
  glm::vec2 normal{1, 0};  ///< Outwards, and along the axis.
  float v = 0;             ///< Its texture coordinate.
};

/// From the bottom to the top.
std::vector<ProfilePoint> sphere_profile(float radius, int steps);

/// A cone or cylinder from height 0 up, with a flat cap at each end that `capped` asks for.
std::vector<ProfilePoint> cone_profile(const glm::vec2& radii, float height, glm::bvec2 capped);

/// Appends the surface's vertices to `pools`, and its triangles to `corners`. `axis` is a unit
/// vector. About +Y, the texture starts at -Z and runs counter-clockwise.
void revolve(std::span<const ProfilePoint> profile, const glm::vec3& base, const glm::vec3& axis,
             uint32_t sides, VertexPools& pools, BulkVector<Corner>& corners, Budget& budget);

}  // namespace diorama
