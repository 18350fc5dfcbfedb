#include <map>
#include <set>

#include "diorama/bake.hpp"
#include "scene/clusters.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using Corners = std::array<uint32_t, 3>;
using Point = std::array<float, 3>;
using Edges = std::set<std::pair<Point, Point>>;

Primitive baked(const Primitive& primitive) {
  Scene scene;
  const MeshId mesh = scene.meshes.add({"", {primitive}});
  return bake(scene).meshes[mesh].primitives[0];
}

/// The triangles that a view from `eye` draws, if it accepts `error_per_distance`.
std::vector<Corners> cut(const Primitive& primitive, const glm::vec3& eye, float error_per_distance,
                         std::set<float>* errors = nullptr) {
  const auto accepts = [&](const Deviation& one) {
    return one.error <=
           error_per_distance * std::max(glm::distance(one.center, eye) - one.radius, 0.0F);
  };
  const Clusters& clusters = *attached_clusters(primitive);
  std::vector<Corners> triangles;
  for (const Cluster& cluster : clusters.list) {
    if (!accepts(cluster.own) || accepts(cluster.coarser)) continue;
    if (errors != nullptr) errors->insert(cluster.own.error);
    for (uint32_t i = 0; i < cluster.corner_count; ++i) {
      if (i % 3 == 0) triangles.emplace_back();
      triangles.back()[i % 3] =
          clusters.vertices[cluster.first_vertex + clusters.corners[cluster.first_corner + i]];
    }
  }
  return triangles;
}

/// The edges that no triangle runs back along.
Edges open_edges(const Primitive& primitive, const std::vector<Corners>& triangles) {
  std::map<std::pair<Point, Point>, int> balance;
  for (const Corners& corners : triangles) {
    for (size_t i = 0; i < 3; ++i) {
      const auto a = std::bit_cast<Point>(primitive.positions[corners[i]]);
      const auto b = std::bit_cast<Point>(primitive.positions[corners[(i + 1) % 3]]);
      balance[std::minmax(a, b)] += a < b ? 1 : -1;
    }
  }
  Edges open;
  for (const auto& [edge, sum] : balance) {
    if (sum != 0) open.insert(edge);
  }
  return open;
}

TEST(DetailLevels, EveryMixOfLevelsOfAClosedMeshIsClosedAndKeepsToItsSideOfTheSeams) {
  const Primitive ring = baked(bumpy_ring(300, 120));
  size_t most_mixed = 0;
  for (const glm::vec3 eye : {glm::vec3(1.5, 0, 0), {0, -1, 0.5}, {3, 3, 3}}) {
    for (const float tolerance : {0.001F, 0.004F, 0.02F, 0.2F}) {
      std::set<float> errors;
      const std::vector<Corners> triangles = cut(ring, eye, tolerance, &errors);
      EXPECT_THAT(open_edges(ring, triangles), testing::IsEmpty());
      most_mixed = std::max(most_mixed, errors.size());
      // A triangle that took a vertex from across a seam would span most of the texture.
      EXPECT_TRUE(std::ranges::none_of(triangles, [&](const Corners& corners) {
        return glm::distance(ring.uvs[0][corners[0]], ring.uvs[0][corners[1]]) > 0.7F;
      }));
    }
  }
  EXPECT_GT(most_mixed, 8U);
  EXPECT_EQ(cut(ring, {9, 9, 9}, 0).size(), 72'000U);
  EXPECT_LT(cut(ring, {900, 0, 0}, 0.001F).size(), 100U);
}

TEST(DetailLevels, TheStatedErrorHoldsForAKnownSurface) {
  const auto height = [](const glm::vec2& at) {
    return 0.1F * std::sin(7 * at.x) * std::cos(5 * at.y);
  };
  const Primitive hills =
      baked(sheet(120, 120, [&](const glm::vec2& uv) { return glm::vec3(uv, height(uv)); }));
  for (const float allowed : {0.001F, 0.004F, 0.016F}) {
    const std::vector<Corners> triangles = cut(hills, {0, 0, 1000}, allowed / 1000);
    EXPECT_LT(triangles.size(), hills.triangle_count() / 4);
    float worst = 0;
    for (const auto& [a, b, c] : triangles) {
      const glm::vec3 center =
          (hills.positions[a] + hills.positions[b] + hills.positions[c]) / 3.0F;
      worst = std::max(worst, std::abs(center.z - height(center)));
    }
    EXPECT_LT(worst, 1.5F * allowed);
  }
}

TEST(DetailLevels, AnOpenEdgeNeverMovesSoNeighbouringMeshesStillMeet) {
  const Primitive tile = baked(sheet(60, 60, [](const glm::vec2& uv) { return glm::vec3(uv, 0); }));
  const std::vector<Corners> coarsest = cut(tile, {0, 0, 1000}, 1);
  EXPECT_LT(coarsest.size(), 300U);
  EXPECT_EQ(open_edges(tile, coarsest), open_edges(tile, cut(tile, {0, 0, 1000}, 0)));
}

TEST(DetailLevels, AThinPlateKeepsItsCorners) {
  Primitive plate = sheet(4, 3, [](const glm::vec2& uv) {
    const glm::ivec2 cell(std::lround(uv.x * 4) % 4, std::lround(uv.y * 3));
    const glm::vec2 corner(cell.x % 3 == 0 ? -1 : 1, cell.x < 2 ? -1 : 1);
    return glm::vec3(cell.y % 3 == 0 ? glm::vec2(0) : corner, cell.y < 2 ? 0 : 1e-4F);
  });
  plate.uvs = {};
  plate = baked(plate);
  double area = 0;
  for (const auto& [a, b, c] : cut(plate, {0, 0, 1000}, 1e-4F)) {
    const auto& at = plate.positions;
    area += std::max(glm::cross(at[b] - at[a], at[c] - at[a]).z / 2, 0.0F);
  }
  EXPECT_NEAR(area, 4, 0.01);
}

TEST(DetailLevels, NormalsOnAFlatMeshHoldItsDetail) {
  const Primitive plain = sheet(60, 60, [](const glm::vec2& uv) { return glm::vec3(uv, 0); });
  std::vector<glm::vec3> normals;
  for (const glm::vec2& uv : plain.uvs[0]) {
    normals.push_back(glm::normalize(glm::vec3(glm::sin(uv * 40.0F), 1)));
  }
  Primitive rippled = plain;
  rippled.normals = normals;
  EXPECT_GT(cut(baked(rippled), {0, 0, 3}, 0.001F).size(),
            4 * cut(baked(plain), {0, 0, 3}, 0.001F).size());
}

TEST(DetailLevels, OfAFaceAndItsReverseTheLaterStaysLater) {
  Primitive blades = sheet(6, 5, [](const glm::vec2& uv) { return glm::vec3(uv, 0); });
  std::vector<uint32_t> indices(blades.indices.begin(), blades.indices.end());
  indices.insert(indices.end(), std::reverse_iterator(blades.indices.end()),
                 std::reverse_iterator(blades.indices.begin()));
  blades.indices = indices;
  blades = baked(blades);
  for (size_t i = 0; i < indices.size(); i += 3) {
    const auto at = [&](size_t k) { return blades.positions[blades.indices[i + k]]; };
    EXPECT_EQ(glm::cross(at(1) - at(0), at(2) - at(0)).z > 0, i < indices.size() / 2);
  }
}

TEST(DetailLevels, TheyAreIgnoredOnceAnArrayIsReplaced) {
  Primitive ring = baked(bumpy_ring(20, 10));
  ring.material = {};
  EXPECT_NE(attached_clusters(ring), nullptr);
  ring.positions = std::vector(ring.positions.begin(), ring.positions.end());
  EXPECT_EQ(attached_clusters(ring), nullptr);
}

TEST(DetailLevels, CollapsedRepeatedAndInfiniteTrianglesBakeWhole) {
  const auto at_origin = [](const glm::vec2& /*uv*/) { return glm::vec3(0); };
  const auto on_a_line = [](const glm::vec2& uv) { return glm::vec3(uv.x, 0, 0); };
  const auto unbounded = [](const glm::vec2& uv) { return glm::vec3(uv, 1 / uv.x); };
  Primitive repeated = bumpy_ring(3, 3);
  std::vector<uint32_t> indices(9000);
  for (size_t i = 0; i < indices.size(); ++i) indices[i] = repeated.indices[i % 6];
  repeated.indices = indices;
  for (const Primitive& source :
       {sheet(40, 40, at_origin), sheet(40, 40, on_a_line), sheet(40, 40, unbounded), repeated}) {
    const Primitive result = baked(source);
    EXPECT_EQ(error_of([&] { validate(result); }), "no error");
    EXPECT_EQ(result.triangle_count(), source.triangle_count());
    if (attached_clusters(result) == nullptr) continue;
    EXPECT_EQ(cut(result, {9, 9, 9}, 0).size(), source.triangle_count());
  }
}

}  // namespace
}  // namespace diorama::test
