#include "formats/vrml/geometry.hpp"

#include "formats/classic/revolve.hpp"
#include "formats/text.hpp"

namespace diorama::vrml {
namespace {

template <int N>
BulkVector<glm::vec<N, float>> vectors_in(const Field& field, Budget& budget) {
  budget.visit(field.numbers.size() * sizeof(double));
  BulkVector<glm::vec<N, float>> vectors(field.numbers.size() / N);
  for (size_t i = 0; i < vectors.size() * N; ++i)
    vectors[i / N][static_cast<int>(i % N)] = static_cast<float>(field.numbers[i]);
  return vectors;
}

VertexPools read_pools(const Element& geometry, Budget& budget) {
  VertexPools pools{vectors_in<3>(geometry.child("coord")["point"], budget),
                    vectors_in<2>(geometry.child("texCoord")["point"], budget),
                    vectors_in<3>(geometry.child("normal")["vector"], budget)};
  // These are no scanner's colours but a material's, so they are linear as those are.
  for (const glm::vec3& color : vectors_in<3>(geometry.child("color")["color"], budget))
    pools.colors.emplace_back(glm::clamp(color, 0.0F, 1.0F), 1);
  return pools;
}

/// How a set of faces or lines chooses one attribute's values.
struct Indexing {
  Indexing(const Element& geometry, const std::string& attribute, size_t value_count)
      : indices(geometry[attribute + "Index"].numbers),
        is_per_vertex(geometry.number(attribute + "PerVertex", 1) != 0),
        count(value_count) {}

  /// `place` is the corner's in `coordIndex`, and `point` is what stands there.
  uint32_t at(size_t face, size_t place, uint32_t point) const {
    const size_t key = is_per_vertex ? place : face;
    const auto own = static_cast<double>(is_per_vertex ? point : face);
    const double index = key < indices.size() ? indices[key] : own;
    return index >= 0 && index < static_cast<double>(count) ? static_cast<uint32_t>(index)
                                                            : Corner::none;
  }

  std::span<const double> indices;
  bool is_per_vertex;
  size_t count;
};

/// Calls `visit` with each run of `indices` up to a -1, as corners.
template <class Visit>
void for_each_run(const Element& geometry, std::span<const double> indices,
                  const VertexPools& pools, const Visit& visit) {
  const Indexing uvs(geometry, "texCoord", pools.uvs.size());
  const Indexing normals(geometry, "normal", pools.normals.size());
  const Indexing colors(geometry, "color", pools.colors.size());
  std::vector<Corner> run;
  for (size_t place = 0, face = 0; place <= indices.size(); ++place) {
    if (place == indices.size() || indices[place] < 0) {
      visit(run);
      run.clear();
      ++face;
      continue;
    }
    if (indices[place] >= static_cast<double>(pools.positions.size()))
      fail("the index {} is out of range for {} points", indices[place], pools.positions.size());
    const auto point = static_cast<uint32_t>(indices[place]);
    run.push_back({point, uvs.at(face, place, point), normals.at(face, place, point),
                   colors.at(face, place, point)});
  }
}

/// Each corner gets the mean normal of those triangles at its point that lie within `crease` of its
/// own.
void add_creased_normals(double crease, VertexPools& pools, std::span<Corner> corners,
                         Budget& budget) {
  std::vector<glm::vec3> areas(corners.size() / 3);
  std::vector<std::vector<uint32_t>> corners_at(pools.positions.size());
  for (uint32_t i = 0; i < corners.size(); ++i) {
    const auto at = [&](uint32_t corner) { return pools.positions[corners[i + corner].position]; };
    if (i % 3 == 0) areas[i / 3] = glm::cross(at(1) - at(0), at(2) - at(0));
    corners_at[corners[i].position].push_back(i);
  }
  const auto least_cosine = static_cast<float>(std::cos(std::min(crease, 3.14)));
  for (const std::vector<uint32_t>& around : corners_at) {
    budget.visit(around.size() * around.size());
    const auto first = static_cast<ptrdiff_t>(pools.normals.size());
    for (const uint32_t corner : around) {
      const glm::vec3& own = areas[corner / 3];
      glm::vec3 sum(0);
      for (const uint32_t other : around) {
        const glm::vec3& area = areas[other / 3];
        if (glm::dot(own, area) >= least_cosine * glm::length(own) * glm::length(area)) sum += area;
      }
      const auto known = std::find(pools.normals.begin() + first, pools.normals.end(), sum);
      corners[corner].normal = static_cast<uint32_t>(known - pools.normals.begin());
      if (known == pools.normals.end()) pools.normals.push_back(sum);
    }
  }
}

/// Without coordinates, a texture spans the longest side of the bounds and runs up the second
/// longest.
void add_default_uvs(VertexPools& pools) {
  Box box;
  for (const glm::vec3& position : pools.positions) box.include(position);
  std::array axes{0, 1, 2};
  std::ranges::stable_sort(axes, std::greater(), [&](int axis) { return box.size()[axis]; });
  for (const glm::vec3& position : pools.positions) {
    const glm::dvec3 share = (glm::dvec3(position) - box.min) / box.size()[axes[0]];
    pools.uvs.emplace_back(share[axes[0]], share[axes[1]]);
  }
}

Primitive make_faces(const Element& geometry, std::span<const double> indices, VertexPools& pools,
                     Budget& budget) {
  budget.visit(indices.size() * 8 * sizeof(Corner));
  BulkVector<Corner> corners;
  PolygonCutter cutter(pools, budget);
  const bool is_clockwise = geometry.number("ccw", 1) == 0;
  for_each_run(geometry, indices, pools, [&](std::vector<Corner>& polygon) {
    if (is_clockwise) std::ranges::reverse(polygon);
    if (polygon.size() >= 3) cutter.append(polygon, corners);
  });
  const double crease = geometry.number("creaseAngle", 0);
  if (pools.normals.empty() && crease > 0) add_creased_normals(crease, pools, corners, budget);
  return make_primitive(pools, corners, Topology::triangles);
}

Primitive read_line_set(const Element& geometry, const VertexPools& pools, Budget& budget) {
  const std::vector<double>& indices = geometry["coordIndex"].numbers;
  budget.visit(indices.size() * 8 * sizeof(Corner));
  BulkVector<Corner> corners;
  for_each_run(geometry, indices, pools, [&](std::span<const Corner> line) {
    for (size_t i = 1; i < line.size(); ++i) corners.insert(corners.end(), {line[i - 1], line[i]});
  });
  return make_primitive(pools, corners, Topology::lines);
}

Primitive read_elevation_grid(const Element& grid, VertexPools& pools, Budget& budget) {
  const std::vector<double>& heights = grid["height"].numbers;
  const double columns = std::floor(grid.number("xDimension", 0));
  const double rows = std::floor(grid.number("zDimension", 0));
  if (columns < 2 || rows < 2) return {};
  if (columns * rows > static_cast<double>(heights.size()))
    fail("an ElevationGrid has {} heights for {} by {} points", heights.size(), columns, rows);
  const bool lacks_uvs = pools.uvs.empty();
  std::vector<double> indices;
  pools.positions.clear();
  for (size_t i = 0; i < static_cast<size_t>(columns * rows); ++i) {
    const auto point = static_cast<double>(i);
    const double x = std::fmod(point, columns);
    const double z = std::floor(point / columns);
    pools.positions.emplace_back(x * grid.number("xSpacing", 1), heights[i],
                                 z * grid.number("zSpacing", 1));
    if (lacks_uvs) pools.uvs.emplace_back(x / (columns - 1), z / (rows - 1));
    if (x + 1 < columns && z + 1 < rows)
      indices.insert(indices.end(), {point, point + columns, point + columns + 1, point + 1, -1});
  }
  return make_faces(grid, indices, pools, budget);
}

Primitive read_box(const Element& box) {
  const glm::vec3 half = box.vector("size", glm::dvec3(2)) / 2.0;
  const glm::vec3 x(1, 0, 0);
  const glm::vec3 y(0, 1, 0);
  const glm::vec3 z(0, 0, 1);
  VertexPools pools{.uvs = {{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  BulkVector<Corner> corners;
  for (const auto& [right, up] : {std::pair(x, y), {-z, y}, {-x, y}, {z, y}, {x, -z}, {x, z}}) {
    const auto first = static_cast<uint32_t>(pools.positions.size());
    for (const glm::vec2& uv : pools.uvs)
      pools.positions.push_back(
          half * (glm::cross(right, up) + right * (2 * uv.x - 1) + up * (2 * uv.y - 1)));
    for (const uint32_t i : {0, 1, 2, 0, 2, 3}) corners.push_back({first + i, i});
  }
  return make_primitive(pools, corners, Topology::triangles);
}

Primitive read_round_solid(const Element& solid, Budget& budget) {
  constexpr int sides = 32;
  const auto length = [&](std::string_view field, double fallback) {
    return static_cast<float>(solid.number(field, fallback));
  };
  const bool is_cone = solid.type == "Cone";
  const float radius = length(is_cone ? "bottomRadius" : "radius", 1);
  const float height = solid.type == "Sphere" ? 0 : length("height", 2);
  const std::vector<ProfilePoint> profile =
      solid.type == "Sphere"
          ? sphere_profile(radius, sides / 2)
          : cone_profile({radius, is_cone ? 0 : radius}, height,
                         {solid.number("bottom", 1) != 0, !is_cone && solid.number("top", 1) != 0});
  VertexPools pools;
  BulkVector<Corner> corners;
  revolve(profile, {0, -height / 2, 0}, {0, 1, 0}, sides, pools, corners, budget);
  return make_primitive(pools, corners, Topology::triangles);
}

}  // namespace

Primitive read_geometry(const Element& geometry, bool is_textured, LoadContext& context) {
  const std::string_view type = geometry.type;
  Budget& budget = context.budget;
  VertexPools pools = read_pools(geometry, budget);
  if (type == "IndexedFaceSet") {
    if (is_textured && pools.uvs.empty()) add_default_uvs(pools);
    return make_faces(geometry, geometry["coordIndex"].numbers, pools, budget);
  }
  if (type == "IndexedLineSet") return read_line_set(geometry, pools, budget);
  if (type == "PointSet") return make_point_cloud(pools);
  if (type == "ElevationGrid") return read_elevation_grid(geometry, pools, budget);
  if (type == "Box") return read_box(geometry);
  if (type == "Sphere" || type == "Cone" || type == "Cylinder")
    return read_round_solid(geometry, budget);
  if (!type.empty()) context.warnings.add("ignoring its {} nodes", quote(type));
  return {};
}

}  // namespace diorama::vrml
