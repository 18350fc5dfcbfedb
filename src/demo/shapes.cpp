#include "demo/shapes.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <absl/functional/function_ref.h>
#include <glm/ext/quaternion_trigonometric.hpp>

namespace diorama::demo {
namespace {

constexpr float tooth_module = 0.003F;  // Pitch diameter for each tooth.
constexpr float gear_thickness = 0.005F;

struct Vertex {
  glm::vec3 position;
  glm::vec3 normal;
};

/// A sleeve of quads. Seen from outside, columns run round to the right and rows run down.
Primitive sleeve(uint32_t columns, uint32_t rows,
                 absl::FunctionRef<Vertex(uint32_t column, uint32_t row)> vertex_at) {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::vec2> uvs;
  std::vector<uint32_t> indices;
  const auto add_unless_collapsed = [&](uint32_t a, uint32_t b, uint32_t across) {
    if (positions[a] != positions[b]) indices.insert(indices.end(), {a, b, across});
  };
  for (uint32_t row = 0; row <= rows; ++row) {
    for (uint32_t column = 0; column <= columns; ++column) {
      const auto here = static_cast<uint32_t>(positions.size());
      const Vertex vertex = vertex_at(column % columns, row);
      positions.push_back(vertex.position);
      normals.push_back(vertex.normal);
      uvs.push_back(glm::vec2(column, row) / glm::vec2(columns, rows));
      if (row == 0 || column == 0) continue;
      const uint32_t above = here - columns - 1;
      add_unless_collapsed(above, above - 1, here - 1);
      add_unless_collapsed(here - 1, here, above);
    }
  }
  return {.positions = std::move(positions),
          .normals = std::move(normals),
          .uvs = {std::move(uvs)},
          .indices = std::move(indices)};
}

/// To the left of the curve. Longer segments count for more, so that flats stay flat up to the
/// small arcs between them.
glm::vec2 normal_of(const Curve& curve, size_t index) {
  const glm::vec2 along =
      curve[std::min(index + 1, curve.size() - 1)] - curve[std::max<size_t>(index, 1) - 1];
  return glm::normalize(glm::vec2(-along.y, along.x));
}

float turn(uint32_t step, uint32_t steps) {
  return 2 * pi * static_cast<float>(step) / static_cast<float>(steps);
}

/// The flat-shaded band of teeth, from `inner_radius` outwards.
Primitive toothed_rim(uint32_t teeth, float inner_radius) {
  // Around one tooth: the angle in pitches, and the height above the pitch circle in modules.
  constexpr std::array<glm::vec2, 4> tooth = {
      {{-0.34F, -1.15F}, {-0.12F, 0.9F}, {0.12F, 0.9F}, {0.34F, -1.15F}}};
  constexpr float top = gear_thickness / 2;
  constexpr float chamfer = 0.0006F;
  Primitive rim = with_flat_normals(sleeve(4 * teeth, 4, [&](uint32_t column, uint32_t row) {
    const glm::vec2 corner = tooth[column % 4];
    const float edge = pitch_radius(teeth) + corner.y * tooth_module;
    const std::array<glm::vec2, 5> section = {{{inner_radius, top},
                                               {edge - chamfer, top},
                                               {edge, top - chamfer},
                                               {edge, -top},
                                               {inner_radius, -top}}};
    const float angle = turn(column / 4, teeth) + corner.x * turn(1, teeth);
    return Vertex{.position = polar(section[row].x, angle, section[row].y)};
  }));
  std::vector<uint32_t> indices(rim.positions.size());
  std::iota(indices.begin(), indices.end(), 0);
  rim.indices = std::move(indices);
  return rim;
}

template <class T, class Change>
auto each_changed(const SharedArray<T>& array, const Change& change) {
  using Result = std::invoke_result_t<Change, T>;
  return SharedArray<Result>::build(array.size(), [&](std::span<Result> out) {
    std::ranges::transform(array, out.begin(), change);
  });
}

}  // namespace

Transform at(const glm::vec3& position, float angle, const glm::vec3& axis) {
  return {.translation = position, .rotation = glm::angleAxis(angle, axis)};
}

Curve rounded(const Curve& curve, float reach, uint32_t steps) {
  Curve result = {curve.front()};
  for (size_t i = 1; i + 1 < curve.size(); ++i) {
    const glm::vec2 corner = curve[i];
    const auto towards = [&](const glm::vec2& other) {
      return glm::mix(corner, other, std::min(reach / glm::distance(corner, other), 0.5F));
    };
    for (uint32_t step = 0; step <= steps; ++step) {
      const float t = static_cast<float>(step) / static_cast<float>(steps);
      const glm::vec2 point = glm::mix(glm::mix(towards(curve[i - 1]), corner, t),
                                       glm::mix(corner, towards(curve[i + 1]), t), t);
      // Two arcs may meet in the middle of a segment.
      if (glm::distance(point, result.back()) > 1e-6F) result.push_back(point);
    }
  }
  result.push_back(curve.back());
  return result;
}

Primitive lathe(const Curve& profile, uint32_t segments) {
  return sleeve(segments, profile.size() - 1, [&](uint32_t column, uint32_t row) {
    const float angle = turn(column, segments);
    const glm::vec2 point = profile[row];
    const glm::vec2 normal = normal_of(profile, row);
    return Vertex{polar(point.x, angle, point.y), polar(normal.x, angle, normal.y)};
  });
}

Primitive sphere(float radius, uint32_t segments) {
  const uint32_t rows = segments / 2;
  return sleeve(segments, rows, [&](uint32_t column, uint32_t row) {
    const float from_pole = turn(row, 2 * rows);
    const float across = row < rows ? std::sin(from_pole) : 0.0F;
    const glm::vec3 normal = polar(across, turn(column, segments), std::cos(from_pole));
    return Vertex{normal * radius, normal};
  });
}

Primitive cylinder(float radius, float bottom, float top, uint32_t segments) {
  const Curve outline = {{0, top}, {radius, top}, {radius, bottom}, {0, bottom}};
  return lathe(rounded(outline, 0.0012F, 1), segments);
}

Primitive rod(const Curve& path, float radius) {
  constexpr uint32_t sides = 10;
  return sleeve(sides, path.size() - 1, [&](uint32_t column, uint32_t row) {
    const float angle = turn(column, sides);
    const glm::vec3 normal(normal_of(path, row) * std::cos(angle), -std::sin(angle));
    return Vertex{glm::vec3(path[row], 0.0F) + normal * radius, normal};
  });
}

float pitch_radius(uint32_t teeth) { return tooth_module * static_cast<float>(teeth) / 2; }

Primitive gear(uint32_t teeth) {
  constexpr uint32_t fewest_teeth_with_spokes = 22;
  constexpr uint32_t spokes = 6;
  constexpr float hub_radius = 0.009F;
  constexpr float top = gear_thickness / 2;
  std::vector parts = {cylinder(hub_radius, -1.7F * top, 1.7F * top, 20)};
  if (teeth < fewest_teeth_with_spokes) {
    parts.push_back(toothed_rim(teeth, hub_radius / 2));
    return joined(parts);
  }

  const float opening = pitch_radius(teeth) * 0.92F - 2.5F * tooth_module;
  parts.push_back(toothed_rim(teeth, opening + top));
  const Curve bead = {{opening + 2 * top, 0.0F},
                      {opening + top, 1.7F * top},
                      {opening - top / 2, 0.0F},
                      {opening + top, -1.7F * top},
                      {opening + 2 * top, 0.0F}};
  parts.push_back(lathe(Curve(bead.rbegin(), bead.rend()), 48));
  const Primitive spoke = rod({{hub_radius / 2, 0.0F}, {opening + top, 0.0F}}, top);
  for (uint32_t i = 0; i < spokes; ++i) parts.push_back(moved(spoke, at({}, turn(i, spokes))));
  return joined(parts);
}

Primitive moved(Primitive shape, const Transform& transform) {
  const Affine affine = to_affine(transform);
  shape.positions =
      each_changed(shape.positions, [&](glm::vec3 p) { return glm::vec3(affine * p); });
  shape.normals = each_changed(shape.normals, [&](glm::vec3 n) { return affine.linear * n; });
  return shape;
}

Primitive joined(std::span<const Primitive> shapes) {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::vec2> uvs;
  std::vector<uint32_t> indices;
  for (const Primitive& shape : shapes) {
    const auto first = static_cast<uint32_t>(positions.size());
    for (const uint32_t index : shape.indices) indices.push_back(first + index);
    positions.insert(positions.end(), shape.positions.begin(), shape.positions.end());
    normals.insert(normals.end(), shape.normals.begin(), shape.normals.end());
    uvs.insert(uvs.end(), shape.uvs[0].begin(), shape.uvs[0].end());
  }
  return {.positions = std::move(positions),
          .normals = std::move(normals),
          .uvs = {std::move(uvs)},
          .indices = std::move(indices)};
}

Primitive mapped_from_above(Primitive shape, float radius) {
  shape.uvs[0] = each_changed(
      shape.positions, [&](glm::vec3 p) { return glm::vec2(p.x, p.z) / (2 * radius) + 0.5F; });
  return shape;
}

}  // namespace diorama::demo
