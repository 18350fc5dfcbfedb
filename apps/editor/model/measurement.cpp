#include "model/measurement.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace diorama::editor {
namespace {

constexpr std::array<double, unit_names.size()> metres_in{0.001, 0.01, 1, 1000, 0.0254, 0.3048};

/// How far it goes along each axis, with 0 where that is only rounding.
glm::dvec3 lengths_of(const glm::dvec3& way) {
  return glm::abs(way) * glm::step(1e-6 * glm::length(way), glm::abs(way));
}

}  // namespace

// Five digits, which is about what the floats of a mesh are good for.
std::string Units::number(double value, int power) const {
  value *= std::pow(metres_in.at(of_scene) / metres_in.at(shown), power);
  if (!std::isnormal(value) || std::abs(value) < 1e-4) return fmt::format("{:.3g}", value);
  const int decimals = std::max(4 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0);
  std::string digits = fmt::format("{:.{}f}", value, decimals);
  if (decimals > 0) digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

std::string Units::text(double value, int power) const {
  constexpr std::array powers{"", "²", "³"};
  return fmt::format("{} {}{}", number(value, power), unit_names.at(shown), powers.at(power - 1));
}

std::string Units::size_text(const glm::dvec3& size) const {
  const glm::dvec3 sides = lengths_of(size);
  return fmt::format("{} × {} × {}", number(sides.x), number(sides.y), text(sides.z));
}

std::string Units::way_text(const glm::dvec3& way) const {
  const glm::dvec3 sides = lengths_of(way);
  return fmt::format("X {}  Y {}  Z {}", number(sides.x), number(sides.y), number(sides.z));
}

size_t fitting_unit(double size, size_t of_scene) {
  return size * metres_in.at(of_scene) < 2 ? 0 : 2;
}

std::optional<Circle> circle_through(const glm::dvec3& a, const glm::dvec3& b,
                                     const glm::dvec3& c) {
  const glm::dvec3 u = a - c;
  const glm::dvec3 v = b - c;
  const glm::dvec3 across = glm::cross(u, v);
  if (!(glm::length(across) > 1e-6 * glm::length(u) * glm::length(v))) return std::nullopt;
  const glm::dvec3 offset =
      glm::cross(glm::dot(u, u) * v - glm::dot(v, v) * u, across) / (2 * glm::dot(across, across));
  return Circle{c + offset, glm::normalize(across), glm::length(offset)};
}

std::optional<double> Measurement::value() const {
  if (!is_complete()) return std::nullopt;
  if (kind == Kind::distance) return glm::distance(points[0], points[1]);
  if (kind == Kind::radius) {
    const std::optional<Circle> circle = circle_through(points[0], points[1], points[2]);
    return circle ? std::optional(circle->radius) : std::nullopt;
  }
  const glm::dvec3 u = points[0] - points[1];
  const glm::dvec3 v = points[2] - points[1];
  if (u == glm::dvec3(0) || v == glm::dvec3(0)) return std::nullopt;
  return glm::degrees(std::atan2(glm::length(glm::cross(u, v)), glm::dot(u, v)));
}

std::string Measurement::text(const Units& units) const {
  const std::optional<double> found = value();
  if (!found) return kind == Kind::radius ? "No circle" : "No angle";
  if (kind == Kind::angle) return fmt::format("{:.2f}°", *found);
  return (kind == Kind::radius ? "R " : "") + units.text(*found);
}

void add_point(std::vector<Measurement>& all, Measurement::Kind kind, const glm::dvec3& point) {
  if (!all.empty() && all.back().kind != kind) drop_incomplete(all);
  if (all.empty() || all.back().is_complete()) all.push_back({kind});
  all.back().points.push_back(point);
}

bool drop_incomplete(std::vector<Measurement>& all) {
  return std::erase_if(all, [](const Measurement& one) { return !one.is_complete(); }) > 0;
}

}  // namespace diorama::editor
