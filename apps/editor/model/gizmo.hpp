#pragma once

#include <optional>
#include <vector>

#include "diorama/view.hpp"

namespace diorama::editor {

enum class Tool : uint8_t { select, move, rotate, scale, section, measure };

struct Snapping {
  bool enabled = false;
  double distance = 0.1;
  double degrees = 15.0;
  double factor = 0.1;
};

/// A part of a gizmo that can be dragged.
struct Handle {
  enum class Shape : uint8_t { axis, plane, ring, center };

  Shape shape = Shape::center;
  int axis = 0;  ///< For a plane or a ring, the one at right angles to it.

  friend bool operator==(const Handle&, const Handle&) = default;
};

struct HandleOutline {
  Handle handle;
  std::vector<glm::vec2> points;  ///< In the picture: a path, a plane's corners, or the centre.
};

/// The handles of one tool at one place, as one view shows them. A section's slides along the last
/// axis, and turns about the others.
struct Gizmo {
  Tool tool = Tool::move;
  glm::dvec3 pivot{0.0};
  glm::dmat3 axes{1.0};  ///< At right angles, and of unit length.
  View view;
  glm::uvec2 resolution{1, 1};
  float size = 90.0F;  ///< The length of an axis, in pixels.

  /// Those that are seen too nearly edge-on to be dragged are left out.
  std::vector<HandleOutline> outlines() const;
  std::optional<Handle> handle_at(glm::vec2 pixel) const;

  /// What dragging a handle between two pixels does to the world.
  Affine drag(Handle handle, glm::vec2 from, glm::vec2 to, const Snapping& snapping) const;
};

}  // namespace diorama::editor
