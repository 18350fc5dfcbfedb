#include "diorama/animation.hpp"
#include "formats/helper/process.hpp"
#include "loading.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

class Usd : public Loading {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(helper::find_helper("-usd")))
      GTEST_SKIP() << "OpenUSD is not installed; run 'scripts/install-dependencies usd'";
  }

  /// In `body`, a semicolon ends a line and ' stands for ".
  static std::string layer(std::string body, const std::string& settings = "metersPerUnit = 1") {
    body = "#usda 1.0\n(\n" + settings + "\n)\n" + body + "\n";
    std::ranges::replace(body, ';', '\n');
    std::ranges::replace(body, '\'', '"');
    return body;
  }

  /// The unit square, facing +Z.
  static std::string quad(const std::string& more = "", const std::string& name = "Quad") {
    return "def Mesh '" + name +
           "' (prepend apiSchemas = ['MaterialBindingAPI', 'SkelBindingAPI']) {;"
           "int[] faceVertexCounts = [3, 3]; int[] faceVertexIndices = [0, 1, 2, 0, 2, 3];"
           "point3f[] points = [(0,0,0), (1,0,0), (1,1,0), (0,1,0)];" +
           more + ";};";
  }

  static std::string material(const std::string& inputs, const std::string& shaders = "") {
    return "def Material 'M' {; token outputs:surface.connect = </M/S.outputs:surface>;"
           "def Shader 'S' {; uniform token info:id = 'UsdPreviewSurface'; token outputs:surface;" +
           inputs + ";};" + shaders + "};";
  }

  static std::string texture(const std::string& file, const std::string& more = "") {
    return "def Shader 'T' {; uniform token info:id = 'UsdUVTexture'; asset inputs:file = @" +
           file + "@; float3 outputs:rgb; float outputs:r; float outputs:g;" + more + ";};";
  }

  static std::string picture(glm::u8vec4 color) {
    const Image image{1, 1, PixelFormat::rgba8, Bytes::copy_of(bytes_of(color))};
    return std::string(as_text(encode_image(image, ImageFileType::png)));
  }

  static Box bounds_at(Scene scene, double seconds) {
    Player player;
    player.play(scene, scene.clips.ids().at(0));
    player.update(scene, seconds);
    return bounds(scene);
  }

  const std::string bound = "rel material:binding = </M>;";
};

TEST_F(Usd, UnitsAreCentimetresUnlessDeclaredAndZMayBeUp) {
  EXPECT_TRUE(is_near(bounds(load("a", layer(quad(), ""))).max, {0.01, 0.01, 0}, 1e-6));
  const std::string z_up = layer(quad(), "metersPerUnit = 2; upAxis = 'Z'");
  EXPECT_TRUE(is_near(bounds(load("a.usd", z_up)).min, {0, 0, -2}, 1e-6));
  EXPECT_TRUE(is_near(bounds(load("a.usd", z_up, {.up = Axis::positive_y})).max, {2, 2, 0}, 1e-6));
  EXPECT_EQ(triangle_count(load("a.usda", "\xEF\xBB\xBF" + z_up)), 2U);
}

TEST_F(Usd, LayersVariantsAndInstancesAreComposed) {
  folder.write("parts/leaf.usda", layer("def Xform 'P' {;" + quad() + "}", "defaultPrim = 'P'"));
  folder.write("parts/branch.usda",
               layer("def 'B' (payload = @./leaf.usda@) {;}", "defaultPrim = 'B'"));
  folder.write("under.usda",
               layer("def 'A' (instanceable = true; references = @parts/branch.usda@) {;}"));
  const Scene scene =
      load("a.usda", layer("def Xform 'C' (instanceable = true; references = @parts/branch.usda@; "
                           "variants = {string v = 'far'}; variantSets = 'v') {;"
                           "uniform token[] xformOpOrder = ['xformOp:translate']; variantSet 'v' = "
                           "{; 'near' {;}; 'far' {; double3 xformOp:translate = (5,0,0);};};};"
                           "def 'Twin' (instanceable = true; references = @parts/branch.usda@) {;};"
                           "def 'Lost' (references = @nowhere.usda@) {;};" +
                               quad("uniform token purpose = 'proxy'"),
                           "metersPerUnit = 1; subLayers = [@under.usda@]"));
  EXPECT_EQ(scene.meshes.size(), 2U);
  EXPECT_EQ(triangle_count(scene), 6U);
  EXPECT_EQ(bounds(scene).max.x, 6);
  EXPECT_EQ(scene.source.files.size(), 4U);
  EXPECT_THAT(scene.source.warnings, warns_of("nowhere.usda"));
}

TEST_F(Usd, ALayerCannotLeaveTheAssetRoot) {
  const std::filesystem::path secret = folder.write("secret.usda", layer(quad()));
  for (const std::string& name : {std::string("../secret.usda"), secret.string()}) {
    const std::string text = layer("", "subLayers = [@" + name + "@]");
    EXPECT_EQ(triangle_count(load("in/a.usda", text, {.asset_root = folder.path()})), 2U);
    EXPECT_THAT(refusal("in/a.usda", text, {.asset_root = folder / "in"}), HasSubstr("outside"));
  }
}

TEST_F(Usd, MeshesHonourOrientationHolesPrimvarsAndSubsets) {
  EXPECT_EQ(
      Moments(load("a.usda", layer(quad("uniform token orientation = 'leftHanded'")))).facing.z,
      -1);
  EXPECT_EQ(triangle_count(load("a.usda", layer(quad("int[] holeIndices = [1]")))), 1U);
  const Scene scene = load(
      "a.usda",
      layer(material("color3f inputs:diffuseColor = (0, 0, 1)") +
            quad("color3f[] primvars:displayColor = [(1,0,0), (0,1,0)] (interpolation = 'uniform');"
                 "texCoord2f[] primvars:st = [(0,0), (1,0.25)] (interpolation = 'faceVarying'); "
                 "int[] primvars:st:indices = [1,0,0,0,0,0];"
                 "def GeomSubset 'First' (prepend apiSchemas = ['MaterialBindingAPI']) {; int[] "
                 "indices = [0];" +
                 bound + "}")));
  const std::vector<Primitive>& parts = scene.meshes[scene.meshes.ids().at(0)].primitives;
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(scene.materials[parts[0].material].base_color, glm::vec4(0, 0, 1, 1));
  EXPECT_EQ(parts[0].uvs[0][0], glm::vec2(1, 0.75));
  EXPECT_EQ(parts[0].normals[0], glm::vec3(0, 0, 1));
  EXPECT_THAT(to_vector(parts[1].colors), testing::Each(glm::vec4(0, 1, 0, 1)));
  EXPECT_THAT(load("a.usda",
                   layer("def Mesh 'Bad' {; int[] faceVertexCounts = [3]; int[] faceVertexIndices "
                         "= [0, 1, 9]; point3f[] points = [(0,0,0), (1,0,0)];}"))
                  .source.warnings,
              warns_of("/Bad: names point 9 of 2"));
}

TEST_F(Usd, SolidsHaveTheirSizesAndAxes) {
  for (const auto& [type, values, corner] :
       std::vector<std::tuple<std::string, std::string, glm::dvec3>>{
           {"Cube", "double size = 3", {1.5, 1.5, 1.5}},
           {"Sphere", "double radius = 2", {2, 2, 2}},
           {"Cylinder", "double height = 6; uniform token axis = 'X'", {3, 1, 1}},
           {"Cone", "double height = 4", {1, 1, 2}},
           {"Capsule", "uniform token axis = 'Y'", {0.5, 1, 0.5}},
           {"Plane", "double width = 4; uniform token axis = 'Y'", {2, 0, 1}}}) {
    const Scene scene = load("a.usda", layer(fmt::format("def {} 'S' {{;{};}}", type, values)));
    EXPECT_TRUE(is_near(bounds(scene).max, corner, 1e-5)) << type;
    for (const auto& [a, b, c] : world_triangles(scene))
      ASSERT_GE(glm::dot(glm::cross(b - a, c - a), a), 0) << type;
  }
  EXPECT_THAT(load("a.usda", layer("def NurbsPatch 'N' {;}")).source.warnings,
              warns_of("NurbsPatch"));
}

TEST_F(Usd, APointInstancerPlacesItsPrototypes) {
  const Scene scene =
      load("a.usda", layer("def PointInstancer 'I' {; rel prototypes = [</I/All/Quad>]; int[] "
                           "protoIndices = [0, 0, 0]; int64[] invisibleIds = [2];"
                           "point3f[] positions = [(1,0,0), (4,0,0), (9,0,0)]; float3[] scales = "
                           "[(1,1,1), (2,2,2), (1,1,1)]; over 'All' {;" +
                           quad() + "};}"));
  EXPECT_EQ(bounds(scene), (Box{{1, 0, 0}, {6, 2, 0}}));
  EXPECT_THAT(refusal("a.usda", layer("def PointInstancer 'I' {; rel prototypes = [</I>]; int[] "
                                      "protoIndices = [0]; point3f[] positions = [(0,0,0)];}")),
              HasSubstr("its own prototype"));
}

TEST_F(Usd, APreviewSurfaceKeepsItsFileOrRepacksChannels) {
  folder.write("a.png", picture({51, 102, 153, 255}));
  const Scene scene =
      load("a.usda",
           layer(quad(bound) +
                 material("color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>; float "
                          "inputs:roughness.connect = </M/T.outputs:r>;"
                          "float inputs:metallic = 0.25; float inputs:opacity = 0.5; color3f "
                          "inputs:emissiveColor = (4, 2, 0); float inputs:clearcoat = 1",
                          texture("a.png",
                                  "float4 inputs:scale = (0.5, 1, 1, 1); token inputs:wrapS = "
                                  "'mirror'; float2 inputs:st.connect = </M/X.outputs:result>") +
                              "def Shader 'X' {; uniform token info:id = 'UsdTransform2d'; float2 "
                              "inputs:scale = (2, 2); float2 outputs:result;};")));
  const Material& found = first_material(scene);
  EXPECT_EQ(found.base_color, glm::vec4(0.5, 1, 1, 0.5));
  EXPECT_EQ(found.alpha_mode, AlphaMode::blend);
  EXPECT_EQ(found.emissive * found.emissive_strength, glm::vec3(4, 2, 0));
  EXPECT_EQ(glm::vec3(found.roughness, found.metallic, found.clearcoat.strength),
            glm::vec3(0.5, 0.25, 1));
  EXPECT_EQ(found.base_color_map.sampler.wrap_u, Wrap::mirrored_repeat);
  EXPECT_EQ(found.base_color_map.transform, (UvTransform{{0, -1}, 0, {2, 2}}));
  EXPECT_FALSE(scene.textures[found.base_color_map.texture].file.empty());
  EXPECT_TRUE(is_near(scene.textures[found.metallic_roughness_map.texture].levels.at(0).pixel(0, 0),
                      {1, 0.2, 1, 1}, 1e-6));
  EXPECT_THAT(found.missing_textures, testing::IsEmpty());
}

TEST_F(Usd, AMaterialNamesItsMissingTexture) {
  const Scene scene =
      load("a.usda",
           layer(quad(bound) + material("color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>",
                                        texture("maps/gone.png"))));
  EXPECT_THAT(scene.source.warnings, warns_of("'maps/gone.png' not found"));
  EXPECT_THAT(first_material(scene).missing_textures, testing::ElementsAre("gone.png"));
}

TEST_F(Usd, APackageStartsAtItsFirstEntryAndHoldsItsTextures) {
  const std::string root =
      layer(quad(bound) + material("color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>",
                                   texture("t/a.png")));
  const Files files{{"a.usda", root},
                    {"b.usd", layer(quad("", "B") + quad("", "C"))},
                    {"t/a.png", picture({1, 2, 3, 255})}};
  const std::string package = zipped(files, ZIP_CM_STORE);
  for (const std::string& file : {package, zipped({{"in/a.usdz", package}})}) {
    const Scene scene = load("a.usdz", file);
    EXPECT_EQ(triangle_count(scene), 2U);
    EXPECT_TRUE(first_material(scene).base_color_map.texture);
  }
  EXPECT_THAT(refusal("a.usdz", package.substr(0, 100)),
              HasSubstr("a.usdz: is truncated or damaged"));
  EXPECT_THAT(refusal("a.usdc", "PXR-USDC" + std::string(99, '\x7F')), HasSubstr("damaged"));
  EXPECT_THAT(refusal("a.usda", root.substr(0, 200)), HasSubstr("damaged"));
}

TEST_F(Usd, CamerasAndLightsAreInOurUnits) {
  const Scene scene =
      load("a.usda", layer("def Camera 'C' {; float focalLength = 12; float verticalAperture = 24; "
                           "float2 clippingRange = (10, 500);};"
                           "def SphereLight 'S' {; float inputs:intensity = 4; float "
                           "inputs:exposure = 1; float inputs:radius = 50;};"
                           "def DistantLight 'D' {; float inputs:intensity = 3; bool "
                           "inputs:normalize = 1;}; def DomeLight 'Sky' {;}",
                           ""));
  const Camera& camera = scene.cameras[scene.nodes[find_node(scene, "C")].camera];
  EXPECT_TRUE(is_near(glm::vec3(camera.vertical_angle, camera.near, camera.far),
                      {std::numbers::pi / 2, 0.1, 5}, 1e-5));
  // A sphere of luminance L sends L π r² in every direction.
  EXPECT_NEAR(scene.lights[scene.nodes[find_node(scene, "S")].light].intensity,
              8 * std::numbers::pi / 4, 1e-4);
  EXPECT_EQ(scene.lights[scene.nodes[find_node(scene, "D")].light].intensity, 3);
  EXPECT_THAT(scene.source.warnings, warns_of("DomeLight"));
}

TEST_F(Usd, TimeSamplesTurnHideAndDeform) {
  const std::string time =
      "metersPerUnit = 1; timeCodesPerSecond = 10; startTimeCode = 100; endTimeCode = 140";
  const Scene turning = load(
      "a.usda", layer(quad("float xformOp:rotateZ.timeSamples = {100: 0, 140: 360}; uniform "
                           "token[] xformOpOrder = ['xformOp:rotateZ'];"
                           "token visibility.timeSamples = {100: 'inherited', 130: 'invisible'}"),
                      time));
  EXPECT_TRUE(is_near(bounds_at(turning, 2).min, {-1, -1, 0}, 1e-5));
  EXPECT_TRUE(bounds_at(turning, 3.1).empty());
  const Scene growing = load(
      "a.usda",
      layer(
          quad("point3f[] points.timeSamples = {100: [(0,0,0), (1,0,0), (1,1,0), (0,1,0)], 110: "
               "[(0,0,0), (3,0,0), (1,1,0), (0,1,0)], 120: [(0,0,0), (1,0,0), (1,1,0), (0,5,0)]}"),
          time));
  EXPECT_TRUE(is_near(bounds_at(growing, 0.5).max, {2, 1, 0}, 1e-5));
  EXPECT_TRUE(is_near(bounds_at(growing, 1.5).max, {2, 3, 0}, 1e-5));
}

TEST_F(Usd, ASkeletonBendsAndMorphs) {
  const std::string identity = "((1,0,0,0), (0,1,0,0), (0,0,1,0), (0,0,0,1))";
  const std::string raised = "((1,0,0,0), (0,1,0,0), (0,0,1,0), (0,1,0,1))";
  const std::string poses = "[" + identity + ", " + raised + "];";
  const Scene scene = load(
      "a.usda",
      layer("def SkelRoot 'R' {;" +
            quad("rel skel:skeleton = </R/S>; uniform token[] skel:joints = ['a/b', 'a']; uniform "
                 "token[] skel:blendShapes = ['out'];"
                 "rel skel:blendShapeTargets = </R/Quad/Out>; int[] primvars:skel:jointIndices = "
                 "[1, 1, 0, 0] (interpolation = 'vertex');"
                 "float[] primvars:skel:jointWeights = [1, 1, 1, 1] (interpolation = 'vertex');"
                 "def BlendShape 'Out' {; uniform vector3f[] offsets = [(0,0,4)]; uniform int[] "
                 "pointIndices = [1];}") +
            "def Skeleton 'S' (prepend apiSchemas = ['SkelBindingAPI']) {; uniform token[] joints "
            "= ['a', 'a/b']; rel skel:animationSource = </R/A>;"
            "uniform matrix4d[] bindTransforms = " +
            poses + "uniform matrix4d[] restTransforms = " + poses +
            "};"
            "def SkelAnimation 'A' {; uniform token[] joints = ['a/b']; float3[] "
            "translations.timeSamples = {0: [(0,1,0)], 24: [(0,3,0)]};"
            "quatf[] rotations = [(1,0,0,0)]; half3[] scales = [(1,1,1)]; uniform token[] "
            "blendShapes = ['out'];"
            "float[] blendShapeWeights.timeSamples = {0: [0], 24: [1]};};}"));
  EXPECT_TRUE(is_near(bounds(scene).max, {1, 1, 0}, 1e-5));
  EXPECT_TRUE(is_near(bounds_at(scene, 0.5).max, {1, 2, 2}, 1e-5));
  EXPECT_TRUE(find_node(scene, "b"));
}

TEST_F(Usd, TheSamplesMoveLikeTheirGltfTwins) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const std::string name : {"AnimatedTriangle", "BoxAnimated", "CesiumMan", "RiggedSimple"}) {
    const Scene scene = load_scene(sample_data() / "usd" / (name + ".usdz"));
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(sample_data() / "khronos" / name)) {
      if (!is_model_file_name(entry)) continue;
      const Scene twin = load_scene(entry);
      for (const double time : {0.25, 0.5, 0.75}) {
        const Box expected = bounds_at(twin, time);
        EXPECT_TRUE(is_near(bounds_at(scene, time).size(), expected.size(),
                            0.02 * glm::length(expected.size())))
            << name << " at " << time;
      }
    }
  }
}

TEST_F(Loading, WithoutItsHelperUsdSaysWhatToInstall) {
  setenv("DIORAMA_IMPORT_HELPER", (folder / "none").c_str(), 1);
  EXPECT_THAT(refusal("a.usda", "#usda 1.0\n"),
              testing::AllOf(HasSubstr("is USD"), HasSubstr("install-dependencies usd")));
  unsetenv("DIORAMA_IMPORT_HELPER");
}

}  // namespace
}  // namespace diorama::test
