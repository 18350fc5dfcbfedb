#include "solids.hpp"

namespace diorama::test {
namespace {

using Measuring = Solids;

TEST_F(Measuring, ABoxKeepsItsMeasuresHoweverItIsTurnedMirroredOrMoved) {
  const NodeId box = add(cube(), {.scale = {1, 2, 3}});
  EXPECT_EQ(shown().bounds.size(), glm::dvec3(2, 4, 6));
  for (const float mirror : {1.0F, -1.0F}) {
    scene.nodes.set_local(box, {{4e6, 1, 0}, glm::quat({0.3, 1, 2}), {mirror, 2, 3}});
    EXPECT_NEAR(shown().area, 88, 1e-4);
    EXPECT_NEAR(shown().volume, 48, 1e-4);
    EXPECT_TRUE(shown().is_closed);
  }
}

TEST_F(Measuring, ATorusWithSeamsHasTheMeasuresOfPappus) {
  constexpr double turn = 2 * std::numbers::pi;
  add(sheet(256, 128, [](const glm::vec2& uv) {
    const glm::dvec2 angles = glm::dvec2(uv) * turn;
    const double radius = 2 + 0.5 * std::cos(angles.y);
    return glm::vec3(radius * std::cos(angles.x), radius * std::sin(angles.x),
                     0.5 * std::sin(angles.y));
  }));
  EXPECT_TRUE(shown().is_closed);
  EXPECT_NEAR(shown().area, turn * 2 * turn * 0.5, 0.02);
  EXPECT_NEAR(shown().volume, turn * 2 * std::numbers::pi * 0.25, 0.01);
}

TEST_F(Measuring, ACavityIsSubtractedButASolidThatIsInsideOutIsNot) {
  add(cubes({{{0, 0, 0}, 1}, {{0, 0, 0}, -0.5F}, {{5, 0, 0}, -1}}));
  EXPECT_NEAR(shown().volume, 8 - 1 + 8, 1e-9);
  EXPECT_NEAR(shown().area, 24 + 6 + 24, 1e-9);
}

TEST_F(Measuring, AnOpenSurfaceHasAnAreaAndNoVolume) {
  Primitive tray = cube();
  tray.positions = std::vector(tray.positions.begin(), tray.positions.end() - 6);
  add(tray);
  EXPECT_NEAR(shown().area, 20, 1e-9);
  EXPECT_EQ(shown().volume, 0);
  EXPECT_FALSE(shown().is_closed);
}

TEST_F(Measuring, ASelectionCountsEachShownDescendantOnce) {
  const NodeId parent = add(cube());
  const MaterialId red = scene.materials.add({});
  const NodeId child = add(cube(red), {.scale = glm::vec3(0.5)}, parent);
  scene.nodes.set_visible(add(cube(), {}, parent), false);
  add(cube());
  EXPECT_NEAR(measure(scene, {{parent, child}}).volume, 9, 1e-9);
  EXPECT_NEAR(measure(scene, {{parent}, red}).volume, 1, 1e-9);
  EXPECT_TRUE(measure(scene, {}).bounds.empty());
}

}  // namespace
}  // namespace diorama::test
