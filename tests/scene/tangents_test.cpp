#include <cmath>
#include <limits>
#include <numbers>
#include <random>

#include "diorama/mesh.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

/// Triangles in the plane z = 0, facing +Z.
Primitive sheet(const std::vector<glm::vec2>& points, std::vector<glm::vec2> uvs,
                std::vector<uint32_t> indices) {
  std::vector<glm::vec3> positions;
  positions.reserve(points.size());
  for (const glm::vec2& point : points) positions.emplace_back(point, 0.0F);
  return {.positions = std::move(positions),
          .normals = std::vector(points.size(), glm::vec3(0, 0, 1)),
          .uvs = {std::move(uvs)},
          .indices = std::move(indices)};
}

/// A square that shows its texture upright.
Primitive square() {
  return sheet({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1}, {1, 1}, {1, 0}, {0, 0}},
               {0, 1, 2, 0, 2, 3});
}

uint32_t vertex_at(const Primitive& primitive, size_t corner) {
  return primitive.indices.empty() ? corner : primitive.indices[corner];
}

glm::vec4 tangent_at(const Primitive& primitive, size_t corner) {
  return primitive.tangents[vertex_at(primitive, corner)];
}

TEST(FlatNormals, FollowTheWindingAndKeepOtherAttributes) {
  const Primitive flat =
      with_flat_normals({.positions = {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}},
                         .tangents = std::vector(4, glm::vec4(1)),
                         .colors = {glm::vec4(0), glm::vec4(1), glm::vec4(2), glm::vec4(3)},
                         .indices = {0, 1, 2, 0, 1, 3}});
  validate(flat);
  ASSERT_EQ(flat.positions.size(), 6);
  EXPECT_EQ(flat.normals[2], glm::vec3(0, 0, 1));
  EXPECT_EQ(flat.normals[3], glm::vec3(0, -1, 0));
  EXPECT_EQ(flat.colors[5], glm::vec4(3));
  EXPECT_TRUE(flat.tangents.empty());
}

TEST(FlatNormals, HaveUnitLengthAtAnyScale) {
  for (const float size : {0.0F, 1e-30F, 1e30F, std::numeric_limits<float>::quiet_NaN()}) {
    const Primitive flat =
        with_flat_normals({.positions = {{0, 0, 0}, {0, size, 0}, {0, 0, size}}});
    EXPECT_EQ(flat.normals[0], size > 0 ? glm::vec3(1, 0, 0) : glm::vec3(0, 0, 1)) << size;
  }
}

TEST(Tangents, PointRightWithTheBitangentUpThePicture) {
  const Primitive input = square();
  const Primitive result = with_tangents(input);
  EXPECT_THAT(result.tangents, testing::Each(glm::vec4(1, 0, 0, 1)));
  EXPECT_EQ(result.positions.data(), input.positions.data());
}

TEST(Tangents, UseTheChosenCoordinatesAndMakeMissingNormals) {
  Primitive input = square();
  input.normals = {};
  input.uvs[1] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}};
  const Primitive result = with_tangents(input, 1);
  ASSERT_EQ(result.normals.size(), 6);
  EXPECT_THAT(result.tangents, testing::Each(glm::vec4(0, 1, 0, 1)));
}

TEST(Tangents, LeaveLinesAndUnmappedTrianglesAlone) {
  Primitive input = square();
  EXPECT_EQ(with_tangents(input, 1), input);
  EXPECT_EQ(with_tangents(input, 2), input);
  input.topology = Topology::lines;
  EXPECT_EQ(with_tangents(input), input);
}

TEST(Tangents, SplitVerticesAlongAMirrorSeam) {
  const Primitive input = sheet({{0, 0}, {0, 1}, {1, 0}, {-1, 0}}, {{0, 1}, {0, 0}, {1, 1}, {1, 1}},
                                {0, 2, 1, 0, 1, 3});
  const Primitive result = with_tangents(input);
  validate(result);
  EXPECT_EQ(result.positions.size(), 6);
  for (size_t corner = 0; corner < 6; ++corner) {
    EXPECT_EQ(tangent_at(result, corner), glm::vec4(1, 0, 0, 1) * (corner < 3 ? 1.0F : -1.0F));
    EXPECT_EQ(result.positions[result.indices[corner]], input.positions[input.indices[corner]]);
  }
}

TEST(Tangents, WeightTrianglesByAngleWhetherIndexedOrNot) {
  // At the origin, u grows along (1, 0) over a right angle, and along (1, 1) over half of one.
  const Primitive indexed = sheet({{0, 0}, {9, 0}, {0, 1}, {-1, 1}},
                                  {{0, 0}, {9, 0}, {0, -1}, {-1, -2}}, {0, 1, 2, 0, 2, 3});
  const glm::vec2 mean = glm::normalize(2.0F * glm::vec2(1, 0) + glm::normalize(glm::vec2(1, 1)));
  for (const Primitive& input : {indexed, with_flat_normals(indexed)}) {
    const Primitive result = with_tangents(input);
    EXPECT_TRUE(is_near(tangent_at(result, 0), {mean, 0, 1}, 1e-6));
    EXPECT_TRUE(is_near(tangent_at(result, 3), {mean, 0, 1}, 1e-6));
  }
}

TEST(Tangents, AreNotSharedByTrianglesThatOnlyTouch) {
  const Primitive result =
      with_tangents(sheet({{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}},
                          {{0, 0}, {1, 0}, {0, -1}, {0, -1}, {-1, 0}}, {0, 1, 2, 0, 3, 4}));
  EXPECT_TRUE(is_near(tangent_at(result, 0), {1, 0, 0, 1}, 1e-6));
  EXPECT_TRUE(is_near(tangent_at(result, 3), {0, 1, 0, 1}, 1e-6));
}

TEST(Tangents, RunEastOnAGlobe) {
  constexpr uint32_t side = 100;
  std::vector<glm::vec3> points;
  std::vector<glm::vec2> uvs;
  std::vector<uint32_t> indices;
  for (uint32_t i = 0; i < side * side; ++i) {
    const glm::vec2 uv = uvs.emplace_back(glm::vec2(i % side, i / side + 1) / (side + 1.0F));
    const float radius = std::sin(pi * uv.y);
    points.emplace_back(radius * std::sin(2 * pi * uv.x), std::cos(pi * uv.y),
                        radius * std::cos(2 * pi * uv.x));
    if (i % side == 0 || i < side) continue;
    indices.insert(indices.end(), {i, i - side, i - 1, i - 1, i - side, i - side - 1});
  }
  const Primitive globe =
      with_tangents({.positions = points, .normals = points, .uvs = {uvs}, .indices = indices});
  ASSERT_EQ(globe.tangents.size(), points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    const glm::vec3 east = glm::normalize(glm::cross(glm::vec3(0, 1, 0), points[i]));
    ASSERT_TRUE(is_near(globe.tangents[i], {east, 1}, 0.04)) << i;
  }
}

TEST(Tangents, OfDegenerateTrianglesComeFromTheirNeighbours) {
  // After one sound triangle come one without area in the texture and one without any.
  const Primitive result =
      with_tangents(sheet({{0, 0}, {1, 0}, {0, 1}, {1, 1}}, {{0, 0}, {0, -1}, {1, 0}, {1, 0}},
                          {0, 1, 2, 2, 1, 3, 0, 0, 1}));
  ASSERT_EQ(result.tangents.size(), 4);
  EXPECT_THAT(result.tangents.slice(0, 3), testing::Each(glm::vec4(0, 1, 0, -1)));
}

TEST(Tangents, AreAlwaysUnitVectorsEvenForNonsense) {
  using Limits = std::numeric_limits<float>;
  const std::array values = {
      0.0F, -0.0F, 1.0F, -1.0F, 0.5F, 1e-30F, 1e30F, Limits::infinity(), Limits::quiet_NaN()};
  std::mt19937 random(1);
  const auto pick = [&] { return values[random() % values.size()]; };
  std::vector<glm::vec3> positions(300);
  std::vector<glm::vec3> normals(300);
  std::vector<glm::vec2> uvs(300);
  std::vector<uint32_t> indices(9000);
  std::ranges::generate(positions, [&] { return glm::vec3{pick(), pick(), pick()}; });
  std::ranges::generate(normals, [&] { return glm::vec3{pick(), pick(), pick()}; });
  std::ranges::generate(uvs, [&] { return glm::vec2{pick(), pick()}; });
  std::ranges::generate(indices, [&] { return random() % positions.size(); });

  const Primitive result =
      with_tangents({.positions = positions, .normals = normals, .uvs = {uvs}, .indices = indices});
  validate(result);
  for (const glm::vec4& tangent : result.tangents) {
    ASSERT_NEAR(glm::length(glm::vec3(tangent)), 1.0F, 1e-5F);
    ASSERT_EQ(std::abs(tangent.w), 1.0F);
  }
}

}  // namespace
}  // namespace diorama::test
