#pragma once

#include <filesystem>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "diorama/view.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// The contents of a file of cameras.
struct CameraList {
  struct Entry : SizedView {
    /// How far a turntable had turned the light about +Y, in degrees.
    double light_turn = 0.0;
  };

  std::vector<Entry> entries;  ///< At least one.
  std::vector<std::string> warnings;
};

/// Reads what `--camera-json` writes, a JSON list of those, or a NeRF transforms.json. With a
/// `resolution`, each camera's intrinsics are scaled to it. Without, one that states no size gets
/// 1280×720. Throws `Error`, which names the entry and the field.
CameraList read_cameras(const std::filesystem::path& path,
                        std::optional<glm::uvec2> resolution = {});

/// Where `spread_views` puts its cameras.
struct ViewSpread {
  uint32_t count = 24;
  /// The band of elevations, in radians above the horizon, from -π/2 to π/2.
  double lowest = -std::numbers::pi / 2;
  double highest = std::numbers::pi / 2;
  uint32_t seed = 0;  ///< Each gives other views, which are as evenly spread.
  Camera camera;      ///< An orthographic one has its height fitted.
};

struct Sphere {
  glm::dvec3 center{0.0};  ///< In metres, like `radius`.
  double radius = 0.0;
};

/// About `center`, one that holds all that the scene shows. It is at most 5% too large.
Sphere enclosing_sphere(const Scene& scene, const glm::dvec3& center);

/// Upright views of the sphere's centre, on a Fibonacci lattice, all from the least distance that
/// shows the whole sphere. Throws `Error` for an impossible band.
std::vector<View> spread_views(const Sphere& subject, double aspect_ratio,
                               const ViewSpread& spread = {});

/// A point `p` moves to `scale * p + translation`.
struct Normalization {
  double scale = 1.0;
  glm::dvec3 translation{0.0};
};

/// Centres the scene's `bounds` on the origin and makes their longest side 1, by a new root node.
/// Lights, cameras, sprites and volumes are scaled too, so that it looks the same.
Normalization normalize_scene(Scene& scene);

}  // namespace diorama
#pragma GCC visibility pop
