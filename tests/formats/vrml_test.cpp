#include "loading.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

class Vrml : public Loading {
 protected:
  static std::string world(std::string_view nodes) {
    return fmt::format("#VRML V2.0 utf8\n{}", nodes);
  }

  /// Two squares that meet at a right angle along the X axis.
  static std::string fold(std::string_view fields) {
    return world(
        fmt::format("Shape {{ geometry IndexedFaceSet {{ coord Coordinate {{ point [0 0 0, 1 0 0, "
                    "1 1 0, 0 1 0, 0 0 -1, 1 0 -1] }} coordIndex [0 1 2 3 -1 1 0 4 5] {} }} }}",
                    fields));
  }
};

TEST_F(Vrml, TransformsTurnAboutTheirCentreAndUseSharesAMesh) {
  const Scene scene = load("a.wrl", world(R"(PROTO P [ field SFFloat a 1 ] { Group { } }
    Transform { rotation 0 0 2 3.14159265 center 5 0 0 scale 2 1 1  # A comment {
      children DEF crate Shape { geometry Box { size 1 2 3 } } }
    Switch { whichChoice 1 choice [ Shape { geometry Sphere { radius 99 } } USE crate ] })"));
  EXPECT_TRUE(is_near(bounds(scene).min, {-0.5, -1, -1.5}, 1e-4));
  EXPECT_TRUE(is_near(bounds(scene).max, {16, 1, 1.5}, 1e-4));
  EXPECT_EQ(find_nodes(scene, "crate").size(), 2U);
  EXPECT_EQ(scene.meshes.size(), 2U);
}

TEST_F(Vrml, RoundSolidsHaveTheirVolumeAndFaceOutwards) {
  for (const auto& [name, volume] :
       {std::pair("Sphere", 4.189), {"Cone", 2.094}, {"Cylinder", 6.283}, {"Box", 8}}) {
    const Scene scene = load("a.wrl", world(fmt::format("Shape {{ geometry {} {{ }} }}", name)));
    const Primitive& solid = first_primitive(scene);
    double sum = 0;
    for (size_t i = 0; i < solid.indices.size(); i += 3) {
      const auto at = [&](size_t corner) { return solid.positions[solid.indices[i + corner]]; };
      sum += glm::dot(at(0), glm::cross(at(1), at(2))) / 6;
    }
    EXPECT_NEAR(sum, volume, 0.03 * volume) << name;
  }
}

TEST_F(Vrml, FacesTakeTheirColoursAndAreSmoothWithinTheCreaseAngle) {
  const Scene colored = load(
      "a.wrl", fold("color Color { color [1 0 0, 0 1 0] } colorPerVertex FALSE colorIndex [1 0]"));
  EXPECT_EQ(first_primitive(colored).colors[0], glm::vec4(0, 1, 0, 1));
  EXPECT_EQ(first_primitive(load("a.wrl", fold("creaseAngle 1.5"))).positions.size(), 8U);
  EXPECT_EQ(first_primitive(load("a.wrl", fold("creaseAngle 1.6"))).positions.size(), 6U);
}

TEST_F(Vrml, InlinesOtherFilesAndSaysWhatItIgnores) {
  folder.write("parts/b.wrl", fold(""));
  const Scene scene =
      load("a.wrl", world(R"(Inline { url "parts/b.wrl" } Inline { url ["gone.wrl"] }
                                             Shape { geometry Text { string "hi" } })"));
  EXPECT_EQ(triangle_count(scene), 4U);
  EXPECT_THAT(scene.source.warnings,
              testing::AllOf(warns_of("gone.wrl"), warns_of("'Text' nodes")));
  EXPECT_THAT(refusal("a.wrl", world(R"(Inline { url "a.wrl" })")), HasSubstr("includes itself"));
  EXPECT_THAT(refusal("a.wrl", world("\nGroup { children USE x }")),
              HasSubstr("line 3: expected a name"));
  expect_damage_is_survived("a.wrl", fold("creaseAngle 1 color Color { color [1 0 0] }"));
}

}  // namespace
}  // namespace diorama::test
