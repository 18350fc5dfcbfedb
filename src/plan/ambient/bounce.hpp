#pragma once

#include "plan/ambient/link_grid.hpp"

namespace diorama::render {

/// Light is measured here by what a white matte surface shows in it.
struct DistantLight {
  struct Beam {
    glm::vec3 direction;
    glm::vec3 light;  ///< On a surface that faces it.

    friend bool operator==(const Beam&, const Beam&) = default;
  };

  std::array<glm::vec3, 256> sky{};  ///< Without the beams, on each `coarse_normal`.
  std::vector<Beam> beams;

  friend bool operator==(const DistantLight&, const DistantLight&) = default;
};

/// What a material does to the light that bounces off it.
struct Paint {
  glm::vec3 albedo{0.0F};
  glm::vec3 emission{0.0F};

  friend bool operator==(const Paint&, const Paint&) = default;
};

/// The light that reaches a node from surfaces.
struct Bounce {
  /// The mean over all directions. Both have a w of 0, which makes sums quicker.
  glm::vec4 light{0.0F};
  glm::vec4 moment{0.0F};  ///< The mean of each direction times the sum of its `light`.
};

/// Four bounces, by the method of discrete ordinates with one direction in each octant.
std::vector<Bounce> find_bounces(const LinkGrid& grid, std::span<const glm::vec4> sky_views,
                                 const DistantLight& distant, std::span<const Paint> paints);

}  // namespace diorama::render
