#include "model/gizmo.hpp"
#include "model/navigator.hpp"
#include "model/pacer.hpp"
#include "support/matchers.hpp"

namespace diorama::editor {
namespace {

using test::is_near;
using Shape = Handle::Shape;

class Gizmos : public testing::TestWithParam<Projection> {
 protected:
  glm::vec2 pixel_of(const glm::dvec3& offset) const {
    return project(gizmo.view, gizmo.resolution, gizmo.pivot + offset);
  }

  Gizmo gizmo{.pivot = {5e6, 1, 2},
              .view = look_at({5e6 + 4, 5, 9}, {5e6, 0, 1}, {0, 1, 0},
                              {.projection = GetParam(), .height = 6}),
              .resolution = {800, 600}};
};

TEST_P(Gizmos, EachHandleIsFoundWhereItIsDrawn) {
  for (const Tool tool : {Tool::move, Tool::rotate, Tool::scale}) {
    gizmo.tool = tool;
    EXPECT_GE(gizmo.outlines().size(), 3U);
    for (const auto& [handle, points] : gizmo.outlines())
      EXPECT_EQ(gizmo.handle_at(points.back()), handle);
  }
  EXPECT_FALSE(gizmo.handle_at({5, 5}));
}

TEST_P(Gizmos, AMoveFollowsThePointerAndSnaps) {
  EXPECT_TRUE(is_near(
      gizmo.drag({Shape::axis, 0}, pixel_of({0.5, 0, 0}), pixel_of({1.73, 0, 0}), {}).translation,
      {1.23, 0, 0}, 1e-4));
  EXPECT_TRUE(
      is_near(gizmo.drag({Shape::plane, 1}, pixel_of({0, 0, 0}), pixel_of({0.47, 0, -1.02}), {true})
                  .translation,
              {0.5, 0, -1}, 1e-9));
}

TEST_P(Gizmos, RotationAndScaleKeepThePivot) {
  gizmo.tool = Tool::rotate;
  const Affine turn =
      gizmo.drag({Shape::ring, 2}, pixel_of({1, 0, 0}), pixel_of({0.05, 1, 0}), {true});
  EXPECT_TRUE(is_near(turn * (gizmo.pivot + glm::dvec3(1, 0, 0)) - gizmo.pivot, {0, 1, 0}, 1e-5));

  gizmo.tool = Tool::scale;
  const glm::vec2 tip = gizmo.outlines()[1].points.back();
  const Affine squash =
      gizmo.drag({Shape::axis, 1}, tip, (tip + pixel_of({0, 0, 0})) / 2.0F, {true});
  EXPECT_TRUE(is_near(squash * (gizmo.pivot + 1.0) - gizmo.pivot, {1, 0.5, 1}, 1e-5));
}

INSTANTIATE_TEST_SUITE_P(Both, Gizmos,
                         testing::Values(Projection::perspective, Projection::orthographic));

TEST(Navigation, OrbitingKeepsThePivotAndZoomingWhatIsUnderThePointer) {
  const Box box{{1, 1, 1}, {3, 3, 3}};
  for (const bool is_orthographic : {false, true}) {
    Navigator navigator;
    navigator.reset(frame(box, 1), box);
    navigator.set_orthographic(is_orthographic);
    navigator.frame(box, 1);
    for (const glm::dvec2 drag : {glm::dvec2(0.3, 0.1), {0.2, 5}, {0.1, -0.3}}) {
      navigator.orbit(drag);
      EXPECT_TRUE(is_near(navigator.pivot(), {2, 2, 2}, 1e-5));
      EXPECT_NEAR(glm::cross(navigator.view().forward(), navigator.view().up()).y, 0, 1e-6);
    }
    const glm::dvec3 point = navigator.pivot() + glm::dvec3(navigator.view().up());
    const auto pixel = [&] { return glm::dvec2(project(navigator.view(), {100, 100}, point)); };
    const glm::dvec2 before = pixel();
    navigator.zoom(1.7, before / 100.0 - 0.5);
    EXPECT_TRUE(is_near(pixel(), before, 1e-3));
    navigator.pan({0.1, -0.2});
    EXPECT_TRUE(is_near(pixel(), before + glm::dvec2(10, -20), 1e-3));
  }
}

TEST(Pacing, ASlowDeviceMovesAtALowerResolutionAndAFastOneDoesNot) {
  Pacer pacer;
  for (const auto& [full_time, scale] : {std::pair(150.0, 0.5F), {5000, 0.25F}, {10, 1}}) {
    for (int frame = 0; frame < 20; ++frame)
      pacer.note(pacer.scale(), full_time * pacer.scale() * pacer.scale());
    EXPECT_EQ(pacer.scale(), scale);
  }
}

}  // namespace
}  // namespace diorama::editor
