#include "loading.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Clouds : public Loading {
 protected:
  /// Two points of the format 2, in steps of a centimetre from 500 km east.
  static std::string las(uint16_t red, uint8_t format = 2) {
    std::string file = "LASF" + std::string(223 + 2 * 26, '\0');
    const auto put = [&](size_t place, const auto& value) {
      file.replace(place, sizeof(value), as_text(bytes_of(value)));
    };
    put(96, 227U);
    put(104, format);
    put(105, uint16_t{26});
    put(107, 2U);
    put(131, std::array{0.01, 0.01, 0.01, 5e5, 0.0, 0.0});
    put(227 + 26, std::array{101, 200, 300});
    put(227 + 20, red);
    return file;
  }
};

TEST_F(Clouds, TextMayBeWrittenInManyWays) {
  for (const std::string_view text : {
           "1.5 2 3 255 0 0\n4 5 6 0 255 0",
           "# made by a scanner\r1.5\t2\t3\t1\t0.0\t0.01\r\r4\t5\t6\t0\t1\t0.5\r",
           "//X,Y,Z,R,G,B\r\n1.5, 2, 3, 255, 0, 0\r\n4, 5, 6, 0, 255, 0\r\n",
           "\xEF\xBB\xBFx;y;z;red;green;blue\n1,5;2;3;255;0;0\n4;5;6;0;255;0\n",
           "1,5 2,0 3,0 65535 0 0\n4,0 5,0 6,0 0 65535 0\n",
           "id,B,G,R,\"Z [m]\",Y [m],X [m]\n7,0,0,255,3,2,\"1.5\"\n8,0,255,0,6,5,4\n",
           "Survey\n\nx,y,z,r,g,b,note\n1.5,2,3,255,0,0,\n4,5,6,0,255,0,old wall\n,,,,,,\n",
           "1\n1.5 2 3 17 255 0 0\n1\n4 5 6 17 0 255 0\n",
       }) {
    SCOPED_TRACE(text);
    const Scene scene = load("a.txt", text);
    const Primitive& points = first_primitive(scene);
    EXPECT_THAT(points.positions, ElementsAre(glm::vec3(1.5, 2, 3), glm::vec3(4, 5, 6)));
    ASSERT_EQ(points.colors.size(), 2U);
    EXPECT_TRUE(is_near(points.colors[0], {1, 0, 0, 1}, 1e-2));
  }
}

TEST_F(Clouds, UnitVectorsAreNormalsAndFarPointsKeepTheirDigits) {
  const Scene scene =
      load("a.xyz", "5000000.001 0 0 0 0.6 0.8\nnan nan nan 0 0 1\n5000000.003 0 0 -1 0 0\n");
  EXPECT_THAT(first_primitive(scene).normals,
              ElementsAre(glm::vec3(0, 0.6, 0.8), glm::vec3(-1, 0, 0)));
  EXPECT_NEAR(bounds(scene).size().x, 0.002, 1e-6);
  EXPECT_THAT(scene.source.warnings, warns_of("leaving out 1 points"));
}

TEST_F(Clouds, ALongFileKeepsItsOrderAndNamesABadLine) {
  std::string text;
  for (int i = 0; i < 150'000; ++i)
    text += fmt::format("{} 0 0\n{}", i, i % 1000 == 999 ? "1000\n" : "");
  const Scene scene = load("a.pts", text);
  ASSERT_EQ(first_primitive(scene).positions.size(), 150'000U);
  EXPECT_EQ(first_primitive(scene).positions[140'000].x, 140'000);
  EXPECT_THAT(refusal("a.pts", text + "1 2"), HasSubstr("line 150151: expected 3 numbers"));
  EXPECT_THAT(refusal("a.csv", "x,y,z\n#N/A,2,3\n4,5,6\n"), HasSubstr("line 2: expected"));
  EXPECT_THAT(refusal("a.xyz", "1 2x 3\n4 5 6\n"), HasSubstr("line 1: expected"));
  expect_damage_is_survived("a.xyz", text.substr(0, 200));
}

TEST_F(Clouds, TheUsualUpAxisIsTakenOnlyWhenAsked) {
  const std::string stl =
      "solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 0 "
      "2\nendloop\nendfacet\nendsolid";
  for (const auto& [name, text] : Files{{"a.stl", stl}, {"a.xyz", "0 0 0\n1 0 2\n"}}) {
    EXPECT_TRUE(is_near(bounds(load(name, text)).max, {1, 0, 2}, 1e-6));
    EXPECT_TRUE(is_near(bounds(load(name, text, {.usual_up = true})).max, {1, 2, 0}, 1e-6));
  }
  EXPECT_EQ(bounds(load("a.obj", "v 0 0 2\n", {.usual_up = true})).max.z, 2);
}

TEST_F(Clouds, LasIsScaledStandsUprightAndHasColoursOfEitherDepth) {
  for (const uint16_t red : {255, 65535}) {
    const Scene scene = load("a.las", las(red));
    EXPECT_TRUE(is_near(bounds(scene).max, {500'001.01, 3, 0}, 1e-5));
    EXPECT_EQ(first_primitive(scene).colors[0], glm::vec4(1, 0, 0, 1));
  }
  EXPECT_THAT(refusal("a.las", las(1).substr(0, 260)), HasSubstr("has 1 of 2 points"));
  expect_damage_is_survived("a.las", las(1));
}

TEST_F(Clouds, LazGivesThePointsOfItsLasTwin) {
  SKIP_WITHOUT_SAMPLE_DATA();
  const std::string file(as_text(read_file(sample_data() / "las/simple.laz")));
  if (refusal("a.laz", file).find("needs LASzip") != std::string::npos)
    GTEST_SKIP() << "LASzip is not installed";
  for (const std::string name : {"las/simple.la", "las/1_4_w_evlr.la"}) {
    EXPECT_TRUE(first_primitive(load_scene(sample_data() / (name + "z"))) ==
                first_primitive(load_scene(sample_data() / (name + "s"))));
  }
  EXPECT_THAT(refusal("a.laz", file.substr(0, 9000)), HasSubstr("damaged"));
}

TEST_F(Clouds, WithoutLaszipLazSaysWhatToInstall) {
  setenv("DIORAMA_LASZIP", (folder / "none").c_str(), 1);
  EXPECT_THAT(refusal("a.laz", las(1, 130)), HasSubstr("install-dependencies laz"));
  unsetenv("DIORAMA_LASZIP");
}

}  // namespace
}  // namespace diorama::test
