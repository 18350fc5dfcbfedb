#pragma once

#include <cstdint>
#include <limits>
#include <numbers>
#include <string>

#include "diorama/id.hpp"
#include "diorama/metadata.hpp"

#pragma GCC visibility push(default)
namespace diorama {

enum class Projection : uint8_t { perspective, orthographic };

/// A lens. It sits at its node's origin and looks down the node's -Z, with +Y up. It fixes the
/// vertical extent of the picture; the horizontal one follows from the picture's shape.
struct Camera {
  std::string name;
  Projection projection = Projection::perspective;
  /// In radians, between 0 and π. Perspective only.
  float vertical_angle = std::numbers::pi_v<float> / 6;
  float height = 2.0F;        ///< Of the visible region, in metres. Orthographic only.
  float aspect_ratio = 0.0F;  ///< Width over height as the author meant it, or 0 if unknown.
  /// The nearest visible distance, in metres. In perspective, 0 chooses one that suits the scene.
  float near = 0.0F;
  /// The farthest, which must exceed `near`. Infinity shows everything, in both projections.
  float far = std::numeric_limits<float>::infinity();
  Metadata metadata;

  friend bool operator==(const Camera&, const Camera&) = default;
};
using CameraId = Id<Camera>;

}  // namespace diorama
#pragma GCC visibility pop
