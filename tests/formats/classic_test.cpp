// OBJ, STL and PLY, with the materials and the path guessing that they share.

#include <algorithm>
#include <random>

#include "base/file.hpp"
#include "formats/classic/triangulate.hpp"
#include "gltf_builder.hpp"
#include "loading.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string square_obj =
    "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const std::string painted_obj = "mtllib a.mtl\n" + square_obj + "usemtl paint\nf 1/1 2/2 3/3 4/4\n";
const std::string triangle_stl =
    "solid caf\xC3\xA9\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 2 "
    "0\n"
    "endloop\nendfacet\nendsolid\n";
const std::string square_ply =
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float "
    "z\n"
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
    "0 0 0\n1.5 0 0\n1.5 1 0\n0 1 0\n4 0 1 2 3\n";

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

template <class... Values>
std::string packed(const Values&... values) {
  return (std::string(as_text(bytes_of(values))) + ...);
}

class Classic : public testing::Test {
 protected:
  Scene load(const std::string& name, std::string_view text, const LoadOptions& options = {}) {
    return load_scene(folder.write(name, text), options);
  }
  std::string refusal(const std::string& name, std::string_view text,
                      const LoadOptions& options = {}) {
    return error_of([&] { load(name, text, options); });
  }
  void write_png(const std::string& name, uint32_t width, const std::vector<glm::u8vec4>& pixels) {
    const Image image{width, static_cast<uint32_t>(pixels.size() / width), PixelFormat::rgba8,
                      share_bytes(SharedArray(pixels))};
    folder.write(name, encode_image(image, ImageFileType::png));
  }
  /// Loads the square with a material of these statements.
  const Material& paint(const std::string& statements) {
    folder.write("a.mtl", "newmtl paint\n" + statements);
    scene = load("a.obj", painted_obj);
    return scene.materials[first_primitive(scene).material];
  }
  Image image_in(const TextureMap& map) const {
    const Texture& texture = scene.textures[map.texture];
    return texture.levels.empty() ? decode_image(texture.file) : texture.levels[0];
  }

  ScratchFolder folder;
  Scene scene;
};

TEST(Triangulate, RandomStarsKeepTheirAreaAndWinding) {
  std::mt19937 random(4);
  Budget budget;
  for (int round = 0; round < 200; ++round) {
    std::vector<glm::vec3> star(4 + round % 30);
    double area = 0;
    for (size_t i = 0; i < star.size(); ++i) {
      const double angle = 6.2831853 * static_cast<double>(i) / static_cast<double>(star.size());
      star[i] = glm::dvec3(std::cos(angle), 0, std::sin(angle)) *
                (1.0 + static_cast<double>(random() % 90) / 10);
    }
    for (size_t i = 0; i < star.size(); ++i)
      area -= glm::cross(star[i], star[(i + 1) % star.size()]).y / 2;

    std::vector<uint32_t> corners;
    triangulate(star, budget, corners);
    ASSERT_EQ(corners.size(), 3 * (star.size() - 2));
    double covered = 0;
    for (size_t i = 0; i < corners.size(); i += 3) {
      covered += glm::length(glm::cross(star[corners[i + 1]] - star[corners[i]],
                                        star[corners[i + 2]] - star[corners[i]])) /
                 2;
    }
    ASSERT_NEAR(covered, area, 1e-3) << "round " << round;
  }
}

TEST_F(Classic, TextFormatsAreTheSameHoweverTheyWereSavedAndWhateverTheyAreCalled) {
  const std::string obj = "o caf\xC3\xA9\nv 0 0 0\nv 1.5 0 0\nv 0 2 0\nf 1 2 3\n";
  for (const std::string& text : {obj, triangle_stl, square_ply}) {
    const Scene plain = load("model", text);
    EXPECT_DOUBLE_EQ(Moments(plain).area, 1.5);
    const std::string western = replace_all(text, "\xC3\xA9", "\xE9");
    std::string little = "\xFF\xFE";
    std::string big;
    for (const char byte : western) {
      little += {byte, 0};
      big += {0, byte};
    }
    for (const std::string& saved :
         {"\xEF\xBB\xBF" + text, western, little, big, replace_all(text, "\n", "\r\n"),
          replace_all(text, "\n", "\r"), replace_all(text, "1.5", "1,5"),
          "\n  " + replace_all(text, " ", " \t"), text + "\x1A"}) {
      const Scene other = load("model.fbx", saved);
      EXPECT_TRUE(world_triangles(other) == world_triangles(plain)) << saved;
      EXPECT_EQ(other.nodes[other.nodes.roots()[0]].name, plain.nodes[plain.nodes.roots()[0]].name);
    }
  }
}

TEST_F(Classic, AGltfMayBeUtf16OrWestern) {
  const std::string json = "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"name\":\"caf\xE9\"}]}";
  std::string wide = "\xFF\xFE";
  for (const char byte : json) wide += {byte, 0};
  EXPECT_TRUE(find_node(load("a.gltf", wide), "caf\xC3\xA9"));
  scene = load("a.gltf", json);
  EXPECT_TRUE(find_node(scene, "caf\xC3\xA9"));
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("Windows-1252")));
}

TEST_F(Classic, ObjReadsGroupsRelativeIndicesLinesPointsAndJoinedLines) {
  scene = load("a.obj", square_obj +
                            "vn 0 0 2\ng top\nf -4/1/1 -3/2/1 \\\n -2/3/1 # note\ng wire\nl 1 2 "
                            "3\np 4\ng top\nf 1//1 3//1 4//1");
  const Mesh& top = scene.meshes[scene.nodes[find_node(scene, "top")].mesh];
  ASSERT_EQ(top.primitives.size(), 1U);
  EXPECT_EQ(top.primitives[0].normals[0], glm::vec3(0, 0, 1));
  EXPECT_EQ(top.primitives[0].uvs[0][2], glm::vec2(1, 0));
  EXPECT_EQ(Moments(scene).facing, glm::dvec3(0, 0, 4));
  const Mesh& wire = scene.meshes[scene.nodes[find_node(scene, "wire")].mesh];
  EXPECT_THAT(to_vector(wire.primitives.at(0).indices), ElementsAre(0, 1, 1, 2));
  EXPECT_EQ(wire.primitives.at(1).topology, Topology::points);
}

TEST_F(Classic, ObjKeepsAConcaveNotchAndSurveyDigits) {
  scene = load("a.obj",
               "v 5000000.01 0 0\nv 5000000.03 0 0\nv 5000000.03 .02 0\nv 5000000.02 .005 0\nv "
               "5000000.01 .02 0\nf 3 4 5 1 2\n");
  EXPECT_NEAR(Moments(scene).area, 4e-4 - 1.5e-4, 1e-9);
  EXPECT_NEAR(bounds(scene).min.x, 5000000.01, 1e-7);
}

TEST_F(Classic, ObjSmoothsOnlyWithinASmoothingGroup) {
  const std::string roof = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv -1 0 0\n";
  EXPECT_TRUE(first_primitive(load("a.obj", roof + "f 1 2 3\nf 2 1 4")).normals.empty());
  EXPECT_TRUE(is_near(first_primitive(load("a.obj", roof + "s 1\nf 1 2 3\nf 2 1 4")).normals[0],
                      {0, 1, 0}, 1e-6));
  EXPECT_TRUE(
      is_near(first_primitive(load("a.obj", roof + "s 1\nf 1 2 3\ns 2\nf 2 1 4")).normals[0],
              {0.7071, 0.7071, 0}, 1e-4));
}

TEST_F(Classic, VertexColoursAreSrgbAndGiveWayToATexture) {
  const std::string vertices = "v 0 0 0 255 188 0\nv 1 0 0 0 0 0\nv 0 1 0 0 0 0\nvt 0 0\n";
  EXPECT_TRUE(is_near(first_primitive(load("a.obj", vertices)).colors[0], {1, 0.5029, 0, 1}, 1e-4));
  folder.write("t.png", png_file());
  folder.write("a.mtl", "newmtl paint\nmap_Kd t.png");
  EXPECT_TRUE(
      first_primitive(load("a.obj", "mtllib a.mtl\n" + vertices + "usemtl paint\nf 1/1 2/1 3/1"))
          .colors.empty());
}

TEST_F(Classic, DamageIsRefusedWithItsPlace) {
  EXPECT_THAT(refusal("a.obj", square_obj + "f 1 2 5"),
              HasSubstr("a.obj: line 9: the index 5 is out of range"));
  EXPECT_THAT(refusal("a.obj", "v 1 2 3\nv 1 2,000.5 3\n"),
              HasSubstr("line 2: expected a number, not '2,000.5'"));
  EXPECT_THAT(refusal("a.obj", "Dear reader,\n"), HasSubstr("has no vertices"));
  EXPECT_THAT(refusal("a.stl", triangle_stl.substr(0, triangle_stl.size() - 12)),
              HasSubstr("truncated"));
  EXPECT_THAT(refusal("a.stl", std::string(80, 'x') + packed(2'000'000'000U) + std::string(50, 0)),
              HasSubstr("has 1 of its 2000000000 triangles"));
  EXPECT_THAT(refusal("a.ply", replace_all(square_ply, "vertex 4", "vertex 900000000")),
              HasSubstr("truncated"));
  EXPECT_THAT(refusal("a.ply", replace_all(square_ply, "2 3\n", "2 4\n")),
              HasSubstr("index 4 is out of range"));
}

TEST_F(Classic, ALineThatIsNotUnderstoodIsSaid) {
  const auto warnings_for = [&](const std::string& text) {
    return load("a.obj", text).source.warnings;
  };
  EXPECT_THAT(warnings_for(square_obj + "vp 1\nf\u00A0"
                                        "1 2 3"),
              ElementsAre(AllOf(HasSubstr("line 10"), HasSubstr("no-break space"))));
  EXPECT_THAT(warnings_for(replace_all(square_ply, "end_header", "propertie x\nend_header")),
              ElementsAre(HasSubstr("line 9: ignoring 'propertie'")));
  folder.write("a.mtl", "");
  EXPECT_THAT(warnings_for(painted_obj),
              ElementsAre(HasSubstr("no library defines the material 'paint'")));
}

TEST_F(Classic, PhongTermsBecomeRoughnessAndOpacity) {
  EXPECT_FLOAT_EQ(paint("Ks 1 1 1\nNs 30").roughness, 0.5);
  EXPECT_EQ(paint("Ks 0 0 0\nNs 30").roughness, 1);
  EXPECT_EQ(paint("Pm 1\nPr 0.2\nNs 30").roughness, 0.2F);
  EXPECT_EQ(paint("Kd 0 0.8 0\nd 1\nTr 0.75").base_color, glm::vec4(0, 0.8, 0, 1));
  EXPECT_EQ(paint("Kd 0,5\nTr 0.75").base_color, glm::vec4(0.5, 0.5, 0.5, 0.25));
  EXPECT_EQ(paint("d 0.5").alpha_mode, AlphaMode::blend);
  EXPECT_EQ(paint("Kd red\nKe 2 0 0").emissive, glm::vec3(2, 0, 0));
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("a.mtl: line 2: expected a number")));
}

TEST_F(Classic, MapsArePackedAsGltfHasThem) {
  write_png("color.png", 1, {{10, 20, 30, 255}});
  write_png("mask.png", 2, {{0, 0, 0, 255}, {255, 255, 255, 255}});
  write_png("grey.png", 1, {{51, 51, 51, 255}});
  const Material& material = paint(
      "Kd 0 0 0\nmap_Kd -s 2 3 -o 0.5 0.25 color.png\nmap_d mask.png\nmap_Pm mask.png\nmap_Pr "
      "grey.png");
  EXPECT_EQ(material.base_color, glm::vec4(1));
  EXPECT_EQ(material.alpha_mode, AlphaMode::mask);
  EXPECT_EQ(material.base_color_map.transform, (UvTransform{{0.5, 1 - 3.25}, 0, {2, 3}}));
  EXPECT_TRUE(
      is_near(image_in(material.base_color_map).pixel(0, 0) * 255.0F, {10, 20, 30, 0}, 0.01));
  EXPECT_TRUE(is_near(image_in(material.metallic_roughness_map).pixel(1, 0), {1, 0.2, 1, 1}, 1e-6));
  EXPECT_EQ(paint("map_d grey.png").alpha_mode, AlphaMode::blend);
}

TEST_F(Classic, HeightsBecomeNormalsAndNormalsStayAsTheyAre) {
  std::vector<glm::u8vec4> ramp(size_t{64} * 64);
  for (size_t i = 0; i < ramp.size(); ++i)
    ramp[i] = {glm::u8vec3(32 * (i % 64 % 4 + i / 64 % 4)), 255};
  write_png("ramp.png", 64, ramp);
  // The surface rises by an eighth to the right and down the picture, so it faces left and up.
  const glm::vec4 texel = image_in(paint("bump -bm 2 ramp.png").normal_map).pixel(1, 1);
  EXPECT_TRUE(is_near(glm::vec3(texel) * 2.0F - 1.0F, glm::normalize(glm::vec3(-1, 1, 8)), 0.01));

  write_png("normals.png", 1, {{128, 128, 255, 255}});
  const TextureId kept = paint("map_Bump normals.png").normal_map.texture;
  EXPECT_TRUE(scene.textures[kept].file == read_file(folder / "normals.png"));
}

TEST_F(Classic, TexturesAreFoundWhereverPeopleLeaveThemAndGuessesAreSaid) {
  struct Case {
    const char* written;
    const char* on_disk;
    bool is_guess;
  };
  const Case cases[] = {{"my scan 01.png", "my scan 01.png", false},
                        {"\"quoted one.png\"", "quoted one.png", false},
                        {"tex\\back.png", "tex/back.png", false},
                        {"TEX/Case.PNG", "tex/case.png", true},
                        {"C:\\art\\wall.png", "wall.png", true},
                        {"/home/someone/art/oak.png", "Textures/oak.png", true},
                        {R"(\\server\art\wood\ash.png)", "maps/wood/ash.png", true},
                        {"converted.tga", "converted.png", true},
                        {"caf\xE9.png", "cafe\xCC\x81.png", true},
                        {"\x95\x5C.png", "\xE8\xA1\xA8.png", true}};
  for (const auto& [written, on_disk, is_guess] : cases) {
    const std::filesystem::path file = folder.write(on_disk, png_file());
    const TextureId texture = paint(std::string("map_Kd ") + written).base_color_map.texture;
    ASSERT_TRUE(texture) << written;
    EXPECT_EQ(scene.textures[texture].origin, std::filesystem::canonical(file));
    EXPECT_EQ(scene.source.warnings.size(), is_guess ? 1U : 0U) << written;
  }
}

TEST_F(Classic, GuessingStaysInsideTheAssetRoot) {
  folder.write("textures/secret.png", png_file());
  folder.write("model/a.mtl", "newmtl paint\nmap_Kd C:\\secret.png");
  EXPECT_EQ(load("model/a.obj", painted_obj).textures.size(), 1U);
  const LoadOptions confined{.asset_root = folder / "model"};
  EXPECT_EQ(load("model/a.obj", painted_obj, confined).textures.size(), 0U);
  std::filesystem::create_symlink(folder / "textures/secret.png", folder / "model/SECRET.png");
  EXPECT_THAT(refusal("model/a.obj", painted_obj, confined), HasSubstr("outside the asset root"));
}

TEST_F(Classic, ALibraryMayHaveBlanksInItsNameBeOneOfSeveralOrBeMissing) {
  const auto with_library = [&](const char* names) {
    return load("b.obj", replace_all(painted_obj, "a.mtl", names));
  };
  folder.write("two words.mtl", "newmtl paint\nKd 0 1 0");
  folder.write("one.mtl", "newmtl other");
  folder.write("two.mtl", "newmtl paint\nKd 0 1 0");
  for (const char* names : {"two words.mtl", "one.mtl two.mtl"}) {
    scene = with_library(names);
    EXPECT_EQ(scene.materials[first_primitive(scene).material].base_color, glm::vec4(0, 1, 0, 1));
    EXPECT_THAT(scene.source.warnings, IsEmpty());
  }
  EXPECT_THAT(with_library("gone.mtl").source.warnings,
              ElementsAre(HasSubstr("'gone.mtl' not found")));
}

TEST_F(Classic, ABinaryStlMayStartLikeATextOneAndHaveColours) {
  const std::string facet =
      packed(glm::vec3(0), glm::vec3(0), glm::vec3(2, 0, 0), glm::vec3(0, 2, 0), uint16_t{0xFC00});
  scene = load("a.stl", "solid" + std::string(75, ' ') + packed(1U) + facet);
  EXPECT_EQ(Moments(scene).facing, glm::dvec3(0, 0, 2));
  EXPECT_EQ(first_primitive(scene).colors[2], glm::vec4(1, 0, 0, 1));
}

TEST_F(Classic, PlyFacesMayShareVerticesButNotTextureCoordinates) {
  folder.write("t.png", png_file());
  std::string text =
      replace_all(square_ply, "element face 1",
                  "comment TextureFile t.png\nelement face 2\nproperty list uchar float texcoord");
  scene = load("a.ply",
               replace_all(text, "4 0 1 2 3", "6 0 0 1 0 1 1 3 0 1 2\n6 .5 .25 1 1 0 1 3 0 2 3"));
  const Primitive& primitive = first_primitive(scene);
  EXPECT_EQ(primitive.positions.size(), 5U);
  EXPECT_EQ(primitive.uvs[0][primitive.indices[3]], glm::vec2(0.5, 0.75));
  EXPECT_TRUE(scene.materials[primitive.material].base_color_map.texture);
}

TEST_F(Classic, ABigEndianPlyWithoutFacesIsAPointCloud) {
  scene = load(
      "a.ply",
      "ply\nformat binary_big_endian 1.0\nelement vertex 1\nproperty short x\nproperty uchar y\n"
      "property char z\nproperty uchar red\nproperty uchar green\nproperty uchar "
      "blue\nend_header\n" +
          std::string("\x01\x02\x0A\xFF\xFF\x00\xFF", 7));
  EXPECT_EQ(first_primitive(scene).topology, Topology::points);
  EXPECT_EQ(first_primitive(scene).positions[0], glm::vec3(258, 10, -1));
  EXPECT_EQ(first_primitive(scene).colors[0], glm::vec4(1, 0, 1, 1));
}

TEST_F(Classic, EachUpAxisEndsAlongY) {
  const glm::vec3 axes[] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
  for (int i = 0; i < 6; ++i) {
    const std::string point = fmt::format("v {} {} {}", axes[i].x, axes[i].y, axes[i].z);
    EXPECT_TRUE(
        is_near(bounds(load("a.obj", point, {.up = static_cast<Axis>(i)})).min, {0, 1, 0}, 1e-6));
  }
}

TEST_F(Classic, OffFacesKeepTheirColours) {
  for (const char* start : {"OFF\n# A comment\n4 2 0\n", "OFF4 2 0\n", "4 2 0\n"}) {
    scene = load(
        "a.off",
        start + std::string("0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2 255 0 0\n3 0 2 3 0 0 255 255"));
    const Primitive& faces = first_primitive(scene);
    EXPECT_EQ(faces.colors[faces.indices[0]], glm::vec4(1, 0, 0, 1));
    EXPECT_EQ(faces.colors[faces.indices[3]], glm::vec4(0, 0, 1, 1));
  }
  EXPECT_THAT(refusal("a.off", "OFF\n4 2 0\n0 0 0\n"), HasSubstr("truncated"));
}

TEST_F(Classic, OnlyFacesThatLieBackToBackBecomeOneSided) {
  folder.write("a.mtl", "newmtl front\nKd 1 0 0\nnewmtl back\nKd 0 1 0");
  scene = load("a.obj",
               "mtllib a.mtl\n" + square_obj +
                   "v 0 0 5\nusemtl front\nf 1 2 3 4\nf 1 2 5\ng other\nusemtl back\nf 4 3 2 1");
  std::array<size_t, 2> triangles{};
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& part : scene.meshes[mesh].primitives)
      triangles.at(scene.materials[part.material].double_sided ? 1 : 0) += part.triangle_count();
  }
  EXPECT_THAT(triangles, ElementsAre(4, 1));
}

TEST_F(Classic, MutatedFilesLoadAsValidScenesOrAreRefused) {
  std::mt19937 random(8);
  const std::string library =
      "newmtl paint\nKd 1 0 0\nNs 5\nmap_Kd -s 1 1 t.png\nmap_d t.png\nbump -bm 1 t.png\n";
  folder.write("t.png", png_file(4));
  const auto mutated = [&](std::string text) {
    for (int i = 0; i < 3; ++i)
      text[10 + random() % (text.size() - 10)] = "0179-./ \n\\e\xFF"[random() % 12];
    return text;
  };
  int loaded = 0;
  for (int round = 0; round < 600; ++round) {
    folder.write("a.mtl", mutated(library));
    const std::string outcome = error_of([&] {
      scene = load(
          "a.obj",
          mutated(std::array{"v 0 0 0\n  " + painted_obj, triangle_stl, square_ply}.at(round % 3)));
      ++loaded;
    });
    ASSERT_THAT(outcome, testing::AnyOf("no error", HasSubstr("a.obj: ")));
    for (const MeshId mesh : scene.meshes.ids()) validate(scene.meshes[mesh]);
  }
  EXPECT_THAT(loaded, AllOf(testing::Gt(50), testing::Lt(550)));
}

TEST_F(Loading, ABlackColourWhoseTextureIsMissingBecomesGrey) {
  folder.write("a.mtl", "newmtl m\nKd 0 0 0\nmap_Kd gone.png\n");
  const Scene scene = load("a.obj", "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  EXPECT_EQ(first_material(scene).base_color, glm::vec4(0.8, 0.8, 0.8, 1));
}

}  // namespace
}  // namespace diorama::test
