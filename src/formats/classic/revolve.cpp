#include "formats/classic/revolve.hpp"

#include <numbers>

namespace diorama {

std::vector<ProfilePoint> sphere_profile(float radius, int steps) {
  std::vector<ProfilePoint> profile;
  for (int step = 0; step <= steps; ++step) {
    const float share = static_cast<float>(step) / static_cast<float>(steps);
    const float angle = std::numbers::pi_v<float> * share;
    const glm::vec2 normal(step < steps ? std::sin(angle) : 0, -std::cos(angle));
    profile.push_back({radius * normal.x, radius * normal.y, normal, share});
  }
  return profile;
}

std::vector<ProfilePoint> cone_profile(const glm::vec2& radii, float height, glm::bvec2 capped) {
  const glm::vec2 normal(height, radii.x - radii.y);
  std::vector<ProfilePoint> profile;
  if (capped.x) profile = {{0, 0, {0, -1}}, {radii.x, 0, {0, -1}}};
  profile.insert(profile.end(), {{radii.x, 0, normal, 0}, {radii.y, height, normal, 1}});
  if (capped.y)
    profile.insert(profile.end(), {{radii.y, height, {0, 1}, 1}, {0, height, {0, 1}, 1}});
  return profile;
}

void revolve(std::span<const ProfilePoint> profile, const glm::vec3& base, const glm::vec3& axis,
             uint32_t sides, VertexPools& pools, BulkVector<Corner>& corners, Budget& budget) {
  budget.visit(profile.size() * sides * 32 * sizeof(Corner));
  const glm::vec3 side = glm::normalize(
      glm::cross(axis, std::abs(axis.z) < 0.9F ? glm::vec3(0, 0, -1) : glm::vec3(1, 0, 0)));
  const glm::vec3 start = glm::cross(side, axis);
  const auto size = [](const auto& pool) { return static_cast<uint32_t>(pool.size()); };
  const Corner first{size(pools.positions), size(pools.uvs), size(pools.normals)};
  for (const ProfilePoint& point : profile) {
    for (uint32_t i = 0; i <= sides; ++i) {
      const float share = static_cast<float>(i) / static_cast<float>(sides);
      const float angle = i < sides ? 2 * std::numbers::pi_v<float> * share : 0;
      const glm::vec3 outwards = start * std::cos(angle) + side * std::sin(angle);
      pools.positions.push_back(base + outwards * point.radius + axis * point.height);
      pools.normals.push_back(outwards * point.normal.x + axis * point.normal.y);
      pools.uvs.emplace_back(share, point.v);
    }
  }
  for (uint32_t ring = 0; ring + 1 < profile.size(); ++ring) {
    const ProfilePoint& low = profile[ring];
    const ProfilePoint& high = profile[ring + 1];
    if (low.radius == high.radius && low.height == high.height) continue;  // A crease.
    for (uint32_t i = ring * (sides + 1); i < ring * (sides + 1) + sides; ++i) {
      const auto add = [&](std::initializer_list<uint32_t> triangle) {
        for (const uint32_t at : triangle)
          corners.push_back({first.position + at, first.uv + at, first.normal + at});
      };
      if (low.radius > 0) add({i, i + 1, i + sides + 2});
      if (high.radius > 0) add({i, i + sides + 2, i + sides + 1});
    }
  }
}

}  // namespace diorama
