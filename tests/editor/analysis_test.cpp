#include "counts.hpp"
#include "model/edits.hpp"
#include "model/measurement.hpp"
#include "model/section_planes.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::editor {
namespace {

using Kind = Measurement::Kind;

TEST(Counts, OnlyOneIsSingular) {
  EXPECT_EQ(cli::counted(0, "triangles"), "0 triangles");
  EXPECT_EQ(cli::counted(1, "triangles"), "1 triangle");
  EXPECT_EQ(cli::counted(1001, "triangles"), "1,001 triangles");
}

TEST(Measurements, TheyAreThoseOfARightTriangle) {
  const std::vector<glm::dvec3> corners{{3, 0, 7}, {0, 0, 7}, {0, 4, 7}};
  EXPECT_EQ((Measurement{Kind::distance, {corners[0], corners[2]}}.text({})), "5 m");
  EXPECT_EQ((Measurement{Kind::angle, corners}.text({})), "90.00°");
  EXPECT_EQ((Measurement{Kind::radius, corners}.text({})), "R 2.5 m");
  EXPECT_EQ((Measurement{Kind::radius, {{0, 0, 0}, {1, 1, 1}, {2, 2, 2}}}.text({})), "No circle");
}

TEST(Measurements, UnitsConvertLengthsAreasAndVolumes) {
  const auto unit = [](std::string_view name) -> size_t {
    return std::ranges::find(unit_names, name) - unit_names.begin();
  };
  EXPECT_EQ((Units{unit("mm"), unit("in")}.text(254)), "10 in");
  EXPECT_EQ((Units{unit("m"), unit("cm")}.text(0.5, 2)), "5000 cm²");
  EXPECT_EQ((Units{unit("ft"), unit("in")}.text(1, 3)), "1728 in³");
  EXPECT_EQ(Units().text(1.23456789), "1.2346 m");
}

TEST(Measurements, AnotherKindDropsOnlyAnIncompleteOne) {
  std::vector<Measurement> all;
  for (int i = 0; i < 3; ++i) add_point(all, Kind::distance, glm::dvec3(i));
  add_point(all, Kind::angle, {});
  ASSERT_EQ(all.size(), 2U);
  EXPECT_TRUE(all[0].is_complete());
  EXPECT_EQ(all[1].kind, Kind::angle);
}

TEST(Units, WhatIsOnlyRoundingShowsAsZero) {
  const Units millimetres{.shown = 0};
  EXPECT_EQ(millimetres.way_text({-0.124, 2e-6, 5e-20}), "X 124  Y 0.002  Z 0");
  EXPECT_EQ(millimetres.size_text({0.5, 1e-9, 0.25}), "500 × 0 × 250 mm");
}

TEST(SectionPlanes, ANewOneRemovesTheNearHalfAndSlidesThroughTheBox) {
  const Box box{{0, 0, 0}, {2, 4, 6}};
  Section plane = section_through(box, {0, 1, 0}, {0.3, -1, 0});
  const Line left = clip_line({{1, 0, 3}, {1, 3, 6}}, {&plane, 1}).value_or(Line());
  EXPECT_LT(glm::distance(left.from, {1, 2, 5}), 1e-12);
  EXPECT_EQ(left.to, glm::dvec3(1, 3, 6));
  EXPECT_FALSE(clip_line({{1, 0, 3}, {1, 1.9, 3}}, {&plane, 1}));
  set_depth(plane, box, 0.25);
  EXPECT_EQ(plane.point.y, 1);
  EXPECT_EQ(depth_of(plane, box), 0.25);
}

TEST(Parts, AClickInAOneNodeSceneSelectsAPartWhichCanBeDeleted) {
  Scene scene;
  const MaterialId wood = scene.materials.add({"wood"});
  const MaterialId iron = scene.materials.add({"iron"});
  const NodeId all =
      scene.nodes.add({"all", scene.meshes.add({"all", {test::cube(wood), test::cube(iron)}})});
  Document document(scene);
  select_clicked(document, all, iron);
  EXPECT_EQ(document.part(), iron);
  EXPECT_FALSE(document.is_modified());
  erase_selection(document);
  EXPECT_TRUE(find_node(document.scene(), "wood"));
  EXPECT_EQ(test::world_triangles(document.scene()).size(), 12U);
}

}  // namespace
}  // namespace diorama::editor
