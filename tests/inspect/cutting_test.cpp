#include <random>

#include "inspect/fill.hpp"
#include "solids.hpp"

namespace diorama::test {
namespace {

using Cutting = Solids;
using testing::HasSubstr;

TEST_F(Cutting, WhatIsLeftOfACubeIsAClosedSolid) {
  add(cube());
  const Measures slab = shown({.sections = {{{0, 0.5, 0}, {0, 3, 0}}}});
  EXPECT_TRUE(slab.is_closed);
  EXPECT_EQ(slab.bounds.max.y, 0.5);
  EXPECT_NEAR(slab.volume, 6, 1e-6);
  // Through its middle and across a diagonal, the cap is a regular hexagon.
  const Measures half = shown({.sections = {{{0, 0, 0}, {1, 1, 1}}}});
  EXPECT_NEAR(half.volume, 4, 1e-6);
  EXPECT_NEAR(half.area, 12 + 3 * std::sqrt(3.0), 1e-6);
  // This plane holds two of its edges.
  EXPECT_NEAR(shown({.sections = {{{0, 0, 0}, {1, 1, 0}}}}).volume, 4, 1e-6);
}

TEST_F(Cutting, APlaneThatOnlyTouchesKeepsAllOrNothing) {
  add(cube());
  EXPECT_NEAR(shown({.sections = {{{0, 1, 0}, {0, 1, 0}}}}).area, 24, 1e-9);
  EXPECT_TRUE(shown({.sections = {{{0, 1, 0}, {0, -1, 0}}}}).bounds.empty());
}

TEST_F(Cutting, SixPlanesLeaveABoxOfCaps) {
  add(cube(), {.translation = {3e6, 0, 0}, .scale = {-2, 3, 4}});
  Shot shot;
  for (int i = 0; i < 6; ++i) {
    const glm::dvec3 normal = glm::dmat3(i % 2 == 0 ? 1 : -1)[i / 2];
    shot.sections.push_back({glm::dvec3(3e6, 0, 0) + normal * 0.5, normal});
  }
  EXPECT_NEAR(shown(shot).area, 6, 1e-5);
  EXPECT_TRUE(is_near(shown(shot).bounds.size(), {1, 1, 1}, 1e-6));
  shot.sections.emplace_back();
  EXPECT_THAT(error_of([&] { shown(shot); }), HasSubstr("at most 6"));
  shot.sections = {{}, {.normal = {0, 0, 0}}};
  EXPECT_THAT(error_of([&] { shown(shot); }), HasSubstr("section 1"));
}

TEST_F(Cutting, ACavityStaysAHoleInTheCap) {
  add(cubes({{{0, 0, 0}, 1}, {{0, 0, 0}, -0.5F}}));
  EXPECT_NEAR(shown({.sections = {{}}}).area, 12 + 3 + (4 - 1), 1e-6);
  EXPECT_NEAR(shown({.sections = {{}}}).volume, 3.5, 1e-6);
}

TEST_F(Cutting, ARoomFacesInwardsAndStaysOpen) {
  add(cubes({{{0, 0, 0}, -1}}));
  EXPECT_NEAR(shown({.sections = {{}}}).area, 12, 1e-6);
}

TEST_F(Cutting, ASolidWithACrackOrAFlippedFaceIsCapped) {
  const Primitive whole = cube();
  std::vector cracked(whole.positions.begin(), whole.positions.end());
  // One triangle becomes two, and its neighbour lacks their new corner.
  const glm::vec3 middle = glm::mix(cracked[30], cracked[32], 0.3F);
  cracked.insert(cracked.end(), {middle, cracked[31], cracked[32]});
  cracked[32] = middle;
  std::vector flipped(whole.positions.begin(), whole.positions.end());
  std::swap(flipped[30], flipped[31]);
  for (const std::vector<glm::vec3>& positions : {cracked, flipped}) {
    scene = {};
    add({.positions = positions});
    EXPECT_FALSE(shown().is_closed);
    EXPECT_NEAR(shown({.sections = {{{0, 0.1, 0}}}}).area, 4 + 8 * 1.1 + 4, 1e-5);
  }
}

TEST_F(Cutting, ACapBridgesASmallHoleButAnOpenBoxHasNone) {
  const Primitive whole = cube();
  const Primitive tray{.positions =
                           std::vector(whole.positions.begin(), whole.positions.end() - 6)};
  const NodeId node = add(tray);
  const Shot upright{.sections = {{}}};
  const Shot across{.sections = {{.normal = {0, 0, 1}}}};
  EXPECT_NEAR(shown(upright).area, 10, 1e-6);
  EXPECT_NEAR(shown(across).area, 12, 1e-6);

  std::vector tube(tray.positions.begin(), tray.positions.end());
  for (glm::vec3& position : tube) position.z *= 10;
  scene.nodes.edit(node).mesh = scene.meshes.add({.primitives = {{.positions = tube}}});
  EXPECT_NEAR(shown(upright).area, 82 + 40, 1e-6);
}

TEST_F(Cutting, BothSidesOfAnyCutAddUpToTheWhole) {
  add(bumpy_ring(48, 24));
  const double whole = shown().volume;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-0.6, 0.6);
  for (int i = 0; i < 30; ++i) {
    const glm::dvec3 point{any(random), any(random), any(random) / 2};
    const glm::dvec3 normal{any(random), any(random), any(random)};
    const Measures one = shown({.sections = {{point, normal}}});
    const Measures other = shown({.sections = {{point, -normal}}});
    ASSERT_TRUE(one.is_closed && other.is_closed) << i;
    ASSERT_NEAR(one.volume + other.volume, whole, 1e-5) << i;
  }
}

TEST_F(Cutting, OpenSurfacesLinesAndPointsAreCutWithoutCaps) {
  add(sheet(3, 3, [](const glm::vec2& uv) { return glm::vec3(uv * 2.0F - 1.0F, 0); }));
  const NodeId line = add({.topology = Topology::lines, .positions = {{0, -2, 0}, {4, 2, 0}}});
  const NodeId dots = add({.topology = Topology::points, .positions = {{7, -1, 0}, {9, 1, 0}}});
  const Scene cut = shown_scene(scene, {.sections = {{}}});
  EXPECT_NEAR(shown({.sections = {{}}}).area, 2, 1e-6);
  EXPECT_EQ(measure(cut, {{line}}).bounds.max, glm::dvec3(2, 0, 0));
  EXPECT_EQ(measure(cut, {{dots}}).bounds.max, glm::dvec3(7, -1, 0));
}

// On a grid, outlines share rows, lines and corners, which is where sweeps go wrong.
TEST(Filling, AnyPatternOfCellsIsCoveredExactly) {
  constexpr int side = 9;
  std::mt19937 random(2);
  for (int round = 0; round < 200; ++round) {
    std::vector<bool> cells(size_t{side} * side);
    std::generate(cells.begin(), cells.end(), [&] { return random() % 5 < 3; });
    const auto is_filled = [&](glm::ivec2 cell) {
      return std::min(cell.x, cell.y) >= 0 && std::max(cell.x, cell.y) < side &&
             cells[cell.y * side + cell.x];
    };
    constexpr std::array<glm::ivec2, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    inspect::Outline ends;
    for (int i = 0; i < 4 * side * side; ++i) {
      const glm::ivec2 cell(i / 4 % side, i / 4 / side);
      const glm::ivec2 from = cell + corners.at(i % 4);
      const glm::ivec2 to = cell + corners.at(i % 4 + 1);
      if (is_filled(cell) && !is_filled(cell + glm::ivec2(to.y - from.y, from.x - to.x)))
        ends.insert(ends.end(), {glm::vec3(from, 0), glm::vec3(to, 0)});
    }
    float area = 0;
    for (const glm::uvec3& one : inspect::fill_outline(ends)) {
      const float own = glm::cross(ends[one.y] - ends[one.x], ends[one.z] - ends[one.x]).z / 2;
      ASSERT_GT(own, 0);
      ASSERT_TRUE(is_filled((ends[one.x] + ends[one.y] + ends[one.z]) / 3.0F));
      area += own;
    }
    ASSERT_EQ(area, std::count(cells.begin(), cells.end(), true)) << round;
  }
}

int winding_number(std::span<const glm::vec3> ends, const glm::dvec2& point) {
  double angle = 0;
  for (size_t i = 0; i < ends.size(); i += 2) {
    const glm::dvec2 a = glm::dvec2(ends[i]) - point;
    const glm::dvec2 b = glm::dvec2(ends[i + 1]) - point;
    angle += std::atan2(a.x * b.y - a.y * b.x, glm::dot(a, b));
  }
  return static_cast<int>(std::lround(angle / (2 * std::numbers::pi)));
}

// Corners on a coarse grid touch and overlap too, and a slanted grid does so only up to rounding.
TEST(Filling, LoopsThatCrossAreCoveredOnceWhereTheyWindAnticlockwise) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> any(0, 5);
  for (int round = 0; round < 600; ++round) {
    const glm::dmat2 slant = round % 2 == 0 ? glm::dmat2(1) : glm::dmat2(0.7, 0.3, -0.1, 0.9);
    inspect::Outline loop;
    for (int i = 0; i < 16; ++i)
      loop.insert(loop.end(), 2, glm::vec3(slant * glm::dvec2(random() % 6, random() % 6), 0));
    std::ranges::rotate(loop, loop.begin() + 1);
    inspect::Outline ends = loop;
    inspect::split_crossings(ends);
    const std::vector<glm::uvec3> triangles = inspect::fill_outline(ends);
    for (int sample = 0; sample < 50; ++sample) {
      const glm::dvec2 point = slant * glm::dvec2(any(random), any(random));
      int layers = 0;
      for (const glm::uvec3& one : triangles) {
        const std::array sides{ends[one.x], ends[one.y], ends[one.y],
                               ends[one.z], ends[one.z], ends[one.x]};
        layers += std::abs(winding_number(sides, point));
      }
      ASSERT_EQ(layers, winding_number(loop, point) > 0 ? 1 : 0) << round;
    }
  }
}

}  // namespace
}  // namespace diorama::test
