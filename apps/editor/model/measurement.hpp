#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <glm/vec3.hpp>

namespace diorama::editor {

inline constexpr std::array<std::string_view, 6> unit_names{"mm", "cm", "m", "km", "in", "ft"};

/// Writes the scene's numbers for people. Each unit is a place in `unit_names`.
struct Units {
  size_t of_scene = 2;  ///< What a length of 1 stands for. Formats such as STL do not say.
  size_t shown = 2;

  /// `power` is 2 for an area, and 3 for a volume.
  std::string number(double value, int power = 1) const;
  /// With the unit, such as "12.5 cm²".
  std::string text(double value, int power = 1) const;
  /// Such as "2 × 3 × 4 m".
  std::string size_text(const glm::dvec3& size) const;
  /// Such as "X 2  Y 3  Z 4".
  std::string way_text(const glm::dvec3& way) const;
};

/// Millimetres for what fits on a desk, and otherwise metres. `size` is in the scene's numbers.
size_t fitting_unit(double size, size_t of_scene);

struct Circle {
  glm::dvec3 center;
  glm::dvec3 normal;  ///< A unit vector.
  double radius;
};

/// Nothing if the points lie on a line.
std::optional<Circle> circle_through(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c);

struct Measurement {
  /// Between two points; at the second of three; and of the circle through three.
  enum class Kind : uint8_t { distance, angle, radius };

  Kind kind = Kind::distance;
  std::vector<glm::dvec3> points;

  bool is_complete() const { return points.size() == (kind == Kind::distance ? 2 : 3); }
  /// A length or degrees. Nothing if it is incomplete, or its points define none.
  std::optional<double> value() const;
  std::string text(const Units& units) const;
};

/// Adds the point to the last measurement, or starts another if that is complete.
void add_point(std::vector<Measurement>& all, Measurement::Kind kind, const glm::dvec3& point);

/// Returns whether there was an incomplete one.
bool drop_incomplete(std::vector<Measurement>& all);

}  // namespace diorama::editor
