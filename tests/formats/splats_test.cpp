#include <numbers>
#include <numeric>
#include <sstream>

#include <zlib.h>
#include <zstd.h>

#include "diorama/save.hpp"
#include "loading.hpp"

namespace diorama::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

class SplatFiles : public Loading {
 protected:
  template <class... Values>
  static std::string pack(const Values&... values) {
    return (std::string(as_text(bytes_of(values))) + ...);
  }

  static std::string properties(const char* type, const std::string& names) {
    std::string text;
    std::istringstream words(names);
    for (std::string name; words >> name;) text += fmt::format("property {} {}\n", type, name);
    return text;
  }

  static std::string ply(const std::string& row) {
    return "ply\nformat ascii 1.0\nelement vertex 1\n" +
           properties("float",
                      "x y z nx f_dc_0 f_dc_1 f_dc_2 f_rest_0 f_rest_1 f_rest_2 f_rest_3 f_rest_4 "
                      "f_rest_5 f_rest_6 f_rest_7 f_rest_8 opacity scale_0 scale_1 scale_2 rot_0 "
                      "rot_1 rot_2 rot_3") +
           "end_header\n" + row + "\n";
  }

  std::string gzipped(const std::string& bytes) {
    gzFile file = gzopen((folder / "scratch.gz").c_str(), "wb");
    gzwrite(file, bytes.data(), bytes.size());
    gzclose(file);
    return std::string(as_text(read_file(folder / "scratch.gz")));
  }

  /// One splat of degree 1 at (1, -2, 0.5), turned a quarter about -Z.
  std::string spz(uint32_t version, const std::string& extensions = "") {
    const std::string streams[] = {"\0\x10\0\0\xE0\xFF\0\x08\0"s,
                                   pack(uint8_t{0x33}),
                                   "\x80\x80\xA6",
                                   "\xA0\x90\xB0",
                                   version == 2 ? "\x7F\x80\x25" : pack(3U << 30 | 1023),
                                   "\xC0\x80\x80\x80\x40\x80\x80\x80\x80"};
    std::string file =
        "NGSP" + pack(version, 1U, '\1', '\x0C', extensions.empty() ? '\1' : '\3', '\6');
    if (version < 4) return gzipped(std::accumulate(streams, streams + 6, file) + extensions);
    file += pack(static_cast<uint32_t>(32 + extensions.size()), 0U, 0U, 0U) + extensions;
    std::string body;
    for (const std::string& stream : streams) {
      std::string packed(100, 0);
      packed.resize(ZSTD_compress(packed.data(), packed.size(), stream.data(), stream.size(), 1));
      file += pack(packed.size(), stream.size());
      body += packed;
    }
    return file + body;
  }

  const std::string row = "1 2 3 0  1.7724539 0 -1.7724539  1 2 3 4 5 6 7 8 9  0  0 1 -1  3 0 0 4";
};

TEST_F(SplatFiles, PlyHoldsLogarithmsLogitsAndHarmonicsByChannel) {
  const Scene scene = load("a.ply", ply(row));
  const Splats& splats = first_primitive(scene).splats;
  EXPECT_TRUE(is_near(splats.scales[0], {1, std::numbers::e, 1 / std::numbers::e}, 1e-6));
  EXPECT_TRUE(is_near(splats.rotations[0], {0, 0, 0.8, 0.6}, 1e-6));
  EXPECT_TRUE(is_near(splats.colors[0], {1, 0.5, 0, 0.5}, 1e-6));
  ASSERT_EQ(splats.harmonics.size(), 3U);
  EXPECT_EQ(splats.harmonics[1][0], glm::vec3(2, 5, 8));
  EXPECT_TRUE(is_near(bounds(load("a.ply", ply(row), {.usual_up = true})).max, {-1, -2, 3}, 1e-6));
  EXPECT_THAT(
      load("a.ply", ply("1 2 3 0 0 0 0 1 2 3 4 5 6 7 8 9 0 999 1 1 1 0 0 0")).source.warnings,
      warns_of("1 splats hold NaN or infinity"));
  expect_damage_is_survived("a.ply", ply(row));
}

TEST_F(SplatFiles, APlyThatLacksOneOfTheirPropertiesGivesPointsAndSaysSo) {
  std::string file = ply(row);
  const Scene scene = load("a.ply", file.replace(file.find("opacity"), 7, "density"));
  EXPECT_TRUE(first_primitive(scene).splats.scales.empty());
  EXPECT_THAT(scene.source.warnings, warns_of("lack the property 'opacity'"));
}

TEST_F(SplatFiles, CompressedPlyIsScaledByItsChunks) {
  const std::string file =
      "ply\nformat binary_little_endian 1.0\nelement chunk 1\n" +
      properties("float",
                 "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y min_scale_z "
                 "max_scale_x max_scale_y max_scale_z") +
      "element vertex 1\n" +
      properties("uint", "packed_position packed_rotation packed_scale packed_color") +
      "end_header\n" +
      pack(glm::vec3(-1), glm::vec3(5), glm::vec3(0), glm::vec3(1), 1023U << 11,
           1U << 30 | 512 << 20 | 512 << 10 | 512, 2047U, 0xFF003380U);
  const Scene scene = load("a.ply", file);
  const Primitive& found = first_primitive(scene);
  EXPECT_EQ(found.positions[0], glm::vec3(-1, 5, -1));
  EXPECT_TRUE(is_near(found.splats.scales[0], {1, 1, std::numbers::e}, 1e-6));
  EXPECT_TRUE(is_near(found.splats.rotations[0], {1, 0, 0, 0}, 1e-3));
  EXPECT_TRUE(is_near(found.splats.colors[0], {1, 0, 0.2, 0.502}, 1e-3));
  expect_damage_is_survived("a.ply", file);
}

TEST_F(SplatFiles, ASplatFileIsKnownByItsNameWhateverItStartsWith) {
  const std::string file =
      pack(0x3F80FEFFU, 2.0F, 3.0F, glm::vec3(4, 5, 6)) + "\xFF\0\x33\xFF\x80\xFF\x80\x80"s;
  const Scene scene = load("a.SPLAT", file);
  const Splats& splats = first_primitive(scene).splats;
  EXPECT_EQ(splats.scales[0], glm::vec3(4, 5, 6));
  EXPECT_EQ(splats.rotations[0], glm::vec4(1, 0, 0, 0));
  EXPECT_TRUE(is_near(splats.colors[0], {1, 0, 0.2, 1}, 1e-6));
  EXPECT_THAT(refusal("a.splat", file.substr(4)), HasSubstr("multiple of 32"));
  EXPECT_THAT(refusal("a.splat", "<html>Not found" + std::string(17, ' ')), HasSubstr("HTML"));
}

TEST_F(SplatFiles, EachVersionOfSpzGivesTheSameSplat) {
  for (const uint32_t version : {2, 3, 4}) {
    const Scene scene = load("a", spz(version));
    const Primitive& found = first_primitive(scene);
    EXPECT_EQ(found.positions[0], glm::vec3(1, -2, 0.5));
    EXPECT_TRUE(is_near(found.splats.scales[0], {1, 1 / std::numbers::e, std::numbers::e}, 1e-6));
    EXPECT_TRUE(is_near(found.splats.rotations[0], {0, 0, -0.707, 0.707}, 0.01));
    EXPECT_TRUE(is_near(found.splats.colors[0], {0.504, 0.504, 0.784, 0.2}, 1e-3));
    EXPECT_EQ(found.splats.harmonics.at(1)[0], glm::vec3(0, -0.5, 0));
    EXPECT_TRUE(found.splats.is_antialiased);
    expect_damage_is_survived("a.spz", spz(version));
    // Right, down and front; and right, front and up.
    EXPECT_TRUE(
        is_near(bounds(load("a", spz(version, pack(0xADBE0003, 4U, 6U)))).max, {1, 2, -0.5}, 1e-6));
    EXPECT_TRUE(
        is_near(bounds(load("a", spz(version, pack(0xADBE0003, 4U, 12U)))).max, {1, 0.5, 2}, 1e-6));
  }
  EXPECT_THAT(refusal("a.spz", spz(5)), HasSubstr("version 5"));
  EXPECT_THAT(refusal("a.spz", gzipped("NGSP" + pack(3U, 900'000'000U, 0U))),
              HasSubstr("cannot hold"));
}

TEST_F(SplatFiles, GltfAndBakedFilesKeepThem) {
  Scene scene = load("a.ply", ply(row));
  scene.meshes.edit(scene.meshes.ids().at(0)).primitives[0].splats.is_linear = true;
  const Splats& original = first_primitive(scene).splats;
  for (const char* name : {"b.glb", "b.dio"}) {
    save_scene(scene, folder / name);
    const Scene again = load_scene(folder / name);
    Splats splats = first_primitive(again).splats;
    ASSERT_FALSE(splats.empty());
    EXPECT_TRUE(is_near(splats.colors[0], original.colors[0], 1e-6));
    splats.colors = original.colors;
    EXPECT_TRUE(splats == original) << name;
  }
}

TEST(GltfSplats, IndicesChooseThemAndAnUnknownKernelGivesPoints) {
  for (const std::string kernel : {"ellipse", "wavelet"}) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(2);
    gltf.add_floats({0, 0, 0, 1, 0, 0, 0, 1}, 4);
    gltf.add_floats({0.25, 0.75}, 1);
    gltf.add_indices({1});
    gltf.add_primitive(
        "'mode':0,'indices':3,'attributes':{'POSITION':0,'KHR_gaussian_splatting:SCALE':0,'KHR_"
        "gaussian_splatting:ROTATION':1,"
        "'KHR_gaussian_splatting:OPACITY':2,'KHR_gaussian_splatting:SH_DEGREE_0_COEF_0':0},"
        "'extensions':{'KHR_gaussian_splatting':{'kernel':'" +
        kernel + "','colorSpace':'srgb_rec709_display'}}");
    const Scene scene = gltf.load();
    const Splats& splats = first_primitive(scene).splats;
    if (kernel == "ellipse") {
      ASSERT_EQ(splats.colors.size(), 1U);
      EXPECT_TRUE(is_near(splats.colors[0], {0.782095, 0.5, 0.5, 0.75}, 1e-6));
    } else {
      EXPECT_TRUE(splats.empty());
      EXPECT_THAT(scene.source.warnings, warns_of("drawing points"));
    }
  }
}

}  // namespace
}  // namespace diorama::test
