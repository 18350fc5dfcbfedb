// These tests run the real program.

#include <glm/vec3.hpp>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "diorama/image.hpp"
#include "program.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// An unlit triangle (-1,-1), (1,-1), (0,1) of `color`, moved by `x`, with a camera far away.
std::string triangle_gltf(const glm::vec3& color, double x = 0, const char* texture = nullptr) {
  json gltf = json::parse(R"({
    "asset": {"version": "2.0"}, "extensionsUsed": ["KHR_materials_unlit"],
    "buffers": [{"byteLength": 36, "uri":
      "data:application/octet-stream;base64,AACAvwAAgL8AAAAAAACAPwAAgL8AAAAAAAAAAAAAgD8AAAAA"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "accessors": [{"bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5126}],
    "materials": [{"name": "paint", "extensions": {"KHR_materials_unlit": {}}}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
    "cameras": [{"type": "orthographic", "orthographic": {"xmag": 8, "ymag": 8, "znear": 0, "zfar": 9}}],
    "nodes": [{"mesh": 0}, {"camera": 0, "translation": [4, 0, 5]}], "scenes": [{"nodes": [0, 1]}]})");
  gltf["nodes"][0]["translation"] = {x, 0, 0};
  json& pbr = gltf["materials"][0]["pbrMetallicRoughness"];
  pbr["baseColorFactor"] = {color.r, color.g, color.b, 1};
  if (texture != nullptr) {
    pbr["baseColorTexture"] = {{"index", 0}};
    gltf["textures"] = {{{"source", 0}}};
    gltf["images"] = {{{"uri", texture}}};
  }
  return gltf.dump();
}

class Cli : public ProgramTest {
 protected:
  Cli() { folder.write("green.gltf", triangle_gltf({0, 1, 0})); }

  Image render(const std::string& arguments, const char* output = "out.png") {
    const Run result = run("render --validate --resolution 64x64 --tone-mapping none -o " +
                           std::string(output) + " " + arguments);
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.errors + result.output, "");
    return read_image(folder / output);
  }

  static constexpr glm::vec4 green{0, 1, 0, 1};
};

TEST_F(Cli, RendersTheDemoSceneTheSameEveryTime) {
  const Image first = render("--no-background");
  EXPECT_EQ(first.width, 64U);
  EXPECT_EQ(first.pixel(32, 36).a, 1);
  EXPECT_EQ(first.pixel(0, 63).a, 0);
  EXPECT_TRUE(first == render("--no-background"));
}

TEST_F(Cli, WritesEachFormatAndStandardOutput) {
  for (const char* name : {"a.png", "a.JPG", "a.webp", "a.exr"}) {
    EXPECT_TRUE(is_near(render("green.gltf", name).pixel(32, 36), green, 0.02)) << name;
  }
  EXPECT_EQ(render("green.gltf -D tone.exposure=2", "a.exr").pixel(32, 36).g, 4);
  const Run piped = run("render green.gltf -o - --resolution 40,30");
  EXPECT_EQ(decode_image(std::as_bytes(std::span(piped.output))).height, 30U);
}

TEST_F(Cli, MergesModelsAndTakesNegativeNumbersInBothSpellings) {
  folder.write("red.gltf", triangle_gltf({1, 0, 0}, -4));
  const Image image = render(
      "green.gltf red.gltf --camera-position -2,0,4 --camera-focal-point=-2,0,0 "
      "--camera-view-up 0,-1,0 --camera-view-angle=90 --background-color 0,0,1");
  EXPECT_EQ(image.pixel(16, 32), green);
  EXPECT_EQ(image.pixel(48, 32), glm::vec4(1, 0, 0, 1));
  EXPECT_EQ(image.pixel(32, 32), glm::vec4(0, 0, 1, 1));
}

TEST_F(Cli, UsesTheFilesCamera) {
  const Image image = render("green.gltf --camera-index 0 --no-background");
  EXPECT_EQ(image.pixel(16, 32), green);
  EXPECT_EQ(image.pixel(22, 32).a, 0);
  EXPECT_THAT(run("render green.gltf -o x.png --camera-index 1").errors, HasSubstr("has 1 camera"));
}

TEST_F(Cli, AWrongCommandLineExitsWithTwoAndSaysWhy) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "render"},
      {"rendre", "no command 'rendre'"},
      {"render green.gltf", "--output"},
      {"render -o a.gif", ".webp"},
      {"render -o a.png --resolution 0,5", "--resolution"},
      {"render -o a.png --camera-position 1,2", "X,Y,Z"},
      {"render -o a.png --camera-view-angle nan", "--camera-view-angle"},
      {"render -o a.png --quality best", "preview"},
      {"render -o a.png -D culling.mode=fast", "none, cpu, gpu"},
      {"render -o a.png -D culling", "NAME=VALUE"},
      {"render -o a.png --fog-box 0,0,0,1,1,1", "--fog-box"},
      {"render -o a.png --shiny", "--shiny"},
      {"bake -o a.glb", ".dio"},
      {"export -o a.dio", ".glb or .gltf"},
      {"info --up sideways", "+Z"},
      {"bench --frames 0", "--frames"}};
  for (const auto& [arguments, words] : cases) {
    const Run result = run(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.errors, HasSubstr(words)) << arguments;
  }
}

TEST_F(Cli, AFailureExitsWithOneNamesTheFileAndKeepsTheOldPicture) {
  folder.write("cut.gltf", triangle_gltf({}).substr(0, 99));
  folder.write("old.png", "precious");
  for (const std::string culprit : {"cut.gltf", "absent.glb", "--hdri-file green.gltf"}) {
    const Run result = run("render -o old.png " + culprit);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.errors,
                AllOf(HasSubstr("error: "), HasSubstr(culprit.substr(culprit.rfind(' ') + 1))));
    EXPECT_EQ(as_text(read_file(folder / "old.png")), "precious");
  }
  EXPECT_THAT(run("render -o nowhere/a.png").errors, HasSubstr("no folder nowhere"));
}

TEST_F(Cli, AMissingTextureIsAWarningThatQuietHidesAndStrictMakesFatal) {
  folder.write("lost.gltf", triangle_gltf({0, 1, 0}, 0, "gone.png"));
  const std::string command = "render lost.gltf --resolution 8,8 -o a.png";
  EXPECT_EQ(run(command + " --strict").status, 1);
  EXPECT_FALSE(std::filesystem::exists(folder / "a.png"));
  const Run plain = run(command);
  EXPECT_EQ(plain.status, 0);
  EXPECT_THAT(plain.errors, AllOf(HasSubstr("warning: "), HasSubstr("gone.png")));
  EXPECT_EQ(run(command + " -q").errors, "");
}

TEST_F(Cli, WithoutADriverAllWorksAndAskingForVulkanSaysWhatToInstall) {
  const std::string no_driver = "VK_DRIVER_FILES=/dev/null VK_ICD_FILENAMES=/dev/null";
  const json info = json::parse(run("info green.gltf green.gltf --json", no_driver).output);
  EXPECT_EQ(info["nodes"], 4);
  EXPECT_EQ(info["meshes"], 2);
  EXPECT_EQ(info["materials"], 2);
  EXPECT_EQ(info["triangles"], 2);
  EXPECT_EQ(info["bounds"], json::parse(R"({"min": [-1, -1, 0], "max": [1, 1, 0]})"));
  EXPECT_THAT(run("info green.gltf", no_driver).output, HasSubstr("paint, opaque, unlit"));

  EXPECT_THAT(run("devices", no_driver).output, testing::StartsWith("0: native"));
  const Run native = run("render green.gltf -o a.png --stats - --threads 1", no_driver);
  EXPECT_EQ(native.status, 0);
  EXPECT_EQ(json::parse(native.output)["device"], "native");

  for (const std::string flag : {"--validate", "--device llvmpipe"}) {
    const Run result = run("render green.gltf -o a.png " + flag, no_driver);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.errors, HasSubstr("mesa-vulkan-drivers"));
  }
}

TEST_F(Cli, ABenchThatTravelsLeavesTheModelBehind) {
  const json report =
      json::parse(run("bench green.gltf --frames 2 --travel 50 --resolution 32,32 --json").output);
  EXPECT_EQ(report["objects_visible"], 0);
  EXPECT_NEAR(report["mean_frame_ms"], report["frame_ms"], 0.002);
}

TEST_F(Cli, BenchAndStatsReportTheSameFields) {
  const Run bench = run("bench green.gltf --frames 3 --resolution 32,32 --json --validate");
  render("green.gltf --stats stats.json");
  for (const json& report :
       {json::parse(bench.output), json::parse(as_text(read_file(folder / "stats.json")))}) {
    EXPECT_THAT(run("devices").output, HasSubstr(report["device"].get<std::string>()));
    EXPECT_GT(report["load_ms"], 0);
    EXPECT_GT(report["frame_ms"], 0);
    EXPECT_EQ(report["triangles_drawn"], 1);
    EXPECT_EQ(report["objects_visible"], 1);
    EXPECT_EQ(report["draw_calls"], 3);
    EXPECT_THAT(report["passes"].dump(), HasSubstr("opaque"));
  }
}

TEST_F(Cli, AnOptionOverridesThePresetWhereverItStands) {
  const auto passes = [&](const std::string& flags) {
    render("green.gltf --stats stats.json " + flags);
    return std::string(as_text(read_file(folder / "stats.json")));
  };
  EXPECT_THAT(passes("--quality preview"), Not(HasSubstr("resolve")));
  EXPECT_THAT(passes("-Dantialiasing.msaa=true -D culling.occlusion=false --quality preview"),
              AllOf(HasSubstr("resolve"), Not(HasSubstr("depth pyramid"))));
}

TEST_F(Cli, WithoutRayQueriesHighWarnsAndTracedFails) {
  const std::string command = "render green.gltf -o a.png --resolution 32x32 --no-ray-queries ";
  const Run high = run(command + "--quality high");
  EXPECT_EQ(high.status, 0);
  EXPECT_THAT(high.errors, AllOf(HasSubstr("warning"), HasSubstr("lacks ray queries")));
  const Run traced = run(command + "--quality traced");
  EXPECT_EQ(traced.status, 1);
  EXPECT_THAT(traced.errors, HasSubstr("cannot trace paths"));
}

TEST_F(Cli, FogVolumesAddUp) {
  const Image image = render(
      "green.gltf --camera-index 0 -D environment.intensity=0 --fog-box 0,0,1,2,2,0.5,0.3 "
      "--fog-box=0,0,3,2,2,1,0.1",
      "out.exr");
  EXPECT_NEAR(image.pixel(16, 32).g, std::exp(-0.5), 0.005);
}

TEST_F(Cli, ABakeAnExportAndTheCacheAllShowTheModel) {
  const Image source = render("green.gltf");
  EXPECT_EQ(run("bake green.gltf -o a.dio").status, 0);
  EXPECT_EQ(run("export a.dio -o a.glb").status, 0);
  for (const char* model : {"a.dio", "a.glb"}) EXPECT_TRUE(render(model) == source) << model;

  for (int i = 0; i < 2; ++i) {
    const Run cached = run("info green.gltf --cache --json", "DIORAMA_CACHE_DIR=cache");
    EXPECT_EQ(json::parse(cached.output)["triangles"], 1);
    EXPECT_FALSE(std::filesystem::is_empty(folder / "cache/bakes"));
  }
}

TEST_F(Cli, BakeMergesAndUpTurnsTheModel) {
  folder.write("two.obj", "v 0 0 0\nv 1 0 0\nv 0 0 2\no a\nf 1 2 3\no b\nf 3 2 1\n");
  EXPECT_EQ(run("bake two.obj -o a.dio --merge --up -Z").status, 0);
  const json info = json::parse(run("info a.dio --json").output);
  EXPECT_EQ(info["meshes"], 1);
  EXPECT_EQ(info["triangles"], 2);
  EXPECT_NEAR(info["bounds"]["min"][1], -2, 1e-6);
}

TEST_F(Cli, EveryCommandHasHelp) {
  for (const std::string command :
       {"render", "info", "bake", "export", "bench", "devices", "options"}) {
    const Run help = run(command + " --help");
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.output, HasSubstr("Usage: diorama " + command));
  }
}

TEST_F(Cli, TheManualHoldsTheOptionsTable) {
  EXPECT_THAT(std::string(as_text(read_file(source_folder() / "docs/options.md"))),
              HasSubstr(run("options --markdown").output));
}

}  // namespace
}  // namespace diorama::test
