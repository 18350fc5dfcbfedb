#pragma once

#include <optional>
#include <vector>

#include "diorama/scene.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A stroke with round ends between two points of the world, or a dot if they are equal.
struct Line {
  glm::dvec3 from{0.0};
  glm::dvec3 to{0.0};
  glm::vec4 color{1.0F};  ///< sRGB, from 0 to 1, with straight alpha.
  float width = 1.5F;     ///< In pixels.
  /// From 0 to 1: how much of it shows behind opaque surfaces.
  float hidden_opacity = 0.0F;

  friend bool operator==(const Line&, const Line&) = default;
};

/// Aids that are drawn over a picture, in order. No light, blur or tone curve affects them.
struct Overlay {
  /// The Y of a level grid without end, in metres.
  std::optional<double> grid_height;
  /// These nodes and their descendants get one outline, which shows through all else. It leaves out
  /// lines, points and splats; if there is nothing else, their box is drawn.
  std::vector<NodeId> outlined;
  /// sRGB, from 0 to 1, with straight alpha.
  glm::vec4 outline_color{1.0F, 0.62F, 0.2F, 1.0F};
  float outline_width = 2.0F;  ///< In pixels, up to about 4.
  std::vector<Line> lines;
  /// If this is set, only the primitives with that material are outlined.
  std::optional<MaterialId> outlined_material;

  friend bool operator==(const Overlay&, const Overlay&) = default;
};
template <>
struct Binding<Overlay>
    : Members<&Overlay::grid_height, &Overlay::outlined, &Overlay::outline_color,
              &Overlay::outline_width, &Overlay::lines> {};

/// Adds the bones and joints of the shown skins, as they are posed or as they were bound.
void add_skeletons(Overlay& overlay, const Scene& scene, bool in_bind_pose = false);

}  // namespace diorama
#pragma GCC visibility pop
