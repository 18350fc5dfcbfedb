
#include <fmt/core.h>

#include "formats/gltf_builder.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using glm::dvec3, glm::vec3;
using testing::ElementsAre, testing::HasSubstr, testing::IsEmpty;

std::vector<std::string> node_names(const Scene& scene) {
  std::vector<std::string> names;
  for (const NodeId node : scene.nodes.subtree({})) names.push_back(scene.nodes[node].name);
  return names;
}

Affine world_of_only_node(std::string_view members) {
  GltfBuilder gltf;
  gltf.add("nodes", members);
  const Scene scene = gltf.load();
  return scene.nodes.world(scene.nodes.id_at(0));
}

Material load_material(GltfBuilder gltf, std::string_view members) {
  gltf.add("materials", members);
  const Scene scene = gltf.load();
  return scene.materials[scene.materials.id_at(0)];
}

GltfBuilder two_trees() {
  GltfBuilder gltf;
  gltf.add("nodes", "'name':'leaf'");
  gltf.add("nodes", "'name':'a','children':[3,0]");
  gltf.add("nodes", "'name':'b'");
  gltf.add("nodes", "'name':'twig'");
  return gltf;
}

TEST(GltfNodes, PartsApplyAsScaleThenRotationThenTranslation) {
  // The quaternion is a quarter turn about Z, at the wrong length.
  const Affine world =
      world_of_only_node("'translation':[10,20,30],'rotation':[0,0,5,5],'scale':[2,3,4]");
  EXPECT_TRUE(is_near(world * dvec3(1), {7, 22, 34}, 1e-5));
}

TEST(GltfNodes, AMatrixIsColumnMajorAndMayShearAndMirror) {
  const Affine world = world_of_only_node("'matrix':[-1,0,0,0, 2,1,0,0, 0,0,3,0, 10,20,30,1]");
  EXPECT_TRUE(is_near(world * dvec3(1, 2, 3), {13, 22, 39}, 1e-5));
  EXPECT_TRUE(is_mirroring(world));
}

TEST(GltfNodes, TranslationsKeepDoublePrecision) {
  const dvec3 place(451234.567, 0.001, 5412345.251);
  EXPECT_EQ(world_of_only_node("'translation':[451234.567,0.001,5412345.251]").translation, place);
  EXPECT_EQ(world_of_only_node("'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,451234.567,0.001,5412345.251,1]")
                .translation,
            place);
}

TEST(GltfNodes, AZeroQuaternionMeansNoRotation) {
  EXPECT_EQ(world_of_only_node("'rotation':[0,0,0,0]"), Affine{});
}

TEST(GltfNodes, TheLastOfRepeatedKeysCounts) {
  EXPECT_EQ(world_of_only_node("'translation':[1,1,1],'translation':[2,2,2]").translation,
            dvec3(2));
}

TEST(GltfNodes, ThePreferredSceneLoadsUnlessAnotherIsChosen) {
  GltfBuilder gltf = two_trees();
  gltf.add("scenes", "'name':'first','nodes':[2]");
  gltf.add("scenes", "'name':'second','nodes':[2,1]");
  EXPECT_THAT(node_names(gltf.load()), ElementsAre("b"));
  gltf.set("scene", "1.0");
  EXPECT_THAT(node_names(gltf.load()), ElementsAre("b", "a", "twig", "leaf"));
  EXPECT_THAT(node_names(gltf.load({.scene_index = 0})), ElementsAre("b"));
  EXPECT_THAT(gltf.load().source.scenes, ElementsAre("first", "second"));
  EXPECT_THAT(gltf.error({.scene_index = 2}), HasSubstr("there is no scene 2: the file has 2"));
}

TEST(GltfNodes, WithoutScenesEveryTreeLoads) {
  GltfBuilder gltf = two_trees();
  gltf.set("scene", "0");
  EXPECT_THAT(node_names(gltf.load()), ElementsAre("a", "twig", "leaf", "b"));
}

TEST(GltfNodes, WithoutNodesEachMeshGetsOne) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_primitive("'attributes':{'POSITION':0}");
  gltf.add_primitive("'attributes':{'POSITION':0}");
  EXPECT_EQ(triangle_count(gltf.load()), 2U);
}

TEST(GltfNodes, NodesListedTwiceOrBesideTheirParentLoadOnce) {
  GltfBuilder gltf = two_trees();
  gltf.add("nodes", "'name':'c','children':[2,2]");
  gltf.add("scenes", "'nodes':[0,1,3,1,2]");
  const Scene scene = gltf.load();
  EXPECT_THAT(node_names(scene), ElementsAre("a", "twig", "leaf", "b"));
  EXPECT_EQ(scene.nodes.roots().size(), 2U);
  EXPECT_THAT(scene.source.warnings,
              ElementsAre(HasSubstr("scene 0 lists nodes that have a parent")));
}

TEST(GltfNodes, DepthIsUnlimited) {
  constexpr size_t depth = 200'000;
  GltfBuilder gltf;
  gltf.add("nodes", "'name':'tip'");
  for (size_t i = 0; i < depth; ++i) {
    gltf.add("nodes", fmt::format("'translation':[1,0,0],'children':[{}]", i));
  }
  const Scene scene = gltf.load();
  EXPECT_EQ(scene.nodes.world(find_node(scene, "tip")).translation.x, depth);
}

TEST(GltfCameras, BothProjectionsAreRead) {
  GltfBuilder gltf;
  gltf.add("cameras", R"('name':'eye','type':'perspective',
      'perspective':{'yfov':0.75,'aspectRatio':1.5,'znear':0.25})");
  gltf.add("cameras",
           "'type':'orthographic','orthographic':{'xmag':6,'ymag':2,'znear':1,'zfar':9}");
  gltf.add("nodes", "'camera':1");
  const Scene scene = gltf.load();
  const Camera perspective{
      .name = "eye", .vertical_angle = 0.75F, .aspect_ratio = 1.5F, .near = 0.25F};
  const Camera orthographic{
      .projection = Projection::orthographic, .height = 4, .aspect_ratio = 3, .near = 1, .far = 9};
  EXPECT_EQ(scene.cameras[scene.cameras.id_at(0)], perspective);
  EXPECT_EQ(scene.cameras[scene.nodes[scene.nodes.id_at(0)].camera], orthographic);
}

TEST(GltfCameras, ImpossibleValuesGiveWayToDefaultsWithAWarning) {
  GltfBuilder gltf;
  gltf.add("cameras", "'type':'perspective','perspective':{'yfov':45,'znear':2,'zfar':1}");
  gltf.add("cameras", "'type':'orthographic','orthographic':{'xmag':1,'ymag':0}");
  const Scene scene = gltf.load();
  EXPECT_EQ(scene.cameras[scene.cameras.id_at(0)], Camera{.near = 2});
  EXPECT_EQ(scene.cameras[scene.cameras.id_at(1)], Camera{.projection = Projection::orthographic});
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("'yfov' of camera 0 cannot be 45"),
                                                 HasSubstr("'ymag'"), HasSubstr("'zfar'")));
}

TEST(GltfLights, PunctualLightsAreReadWithTheExtensionsDefaults) {
  GltfBuilder gltf;
  gltf.set("extensions", R"({'KHR_lights_punctual':{'lights':[
      {'type':'point','range':0}, {'type':'directional','range':5},
      {'type':'spot','name':'lamp','color':[1,0.5,0],'intensity':20,'range':7,
       'spot':{'innerConeAngle':0.25,'outerConeAngle':0.5}}]}})");
  gltf.add("nodes", "'extensions':{'KHR_lights_punctual':{'light':2}}");
  const Scene scene = gltf.load();
  const Light spot{"lamp", LightType::spot, {1, 0.5F, 0}, 20, 7, 0.25F, 0.5F};
  EXPECT_EQ(scene.lights[scene.lights.id_at(0)], Light{.type = LightType::point});
  EXPECT_EQ(scene.lights[scene.lights.id_at(1)], Light{.type = LightType::directional});
  EXPECT_EQ(scene.lights[scene.nodes[scene.nodes.id_at(0)].light], spot);
}

TEST(GltfMaterials, AnEmptyMaterialHasTheDefaults) { EXPECT_EQ(load_material({}, ""), Material{}); }

TEST(GltfMaterials, FactorsAndFlagsAreRead) {
  const Material material = load_material({}, R"('name':'paint','doubleSided':true,
      'alphaMode':'MASK','alphaCutoff':0.25,'emissiveFactor':[1,0.5,0],
      'pbrMetallicRoughness':{'baseColorFactor':[0.5,0.25,1,0.75],'metallicFactor':0.125,
                              'roughnessFactor':0.375},
      'extensions':{'KHR_materials_unlit':{},
                    'KHR_materials_emissive_strength':{'emissiveStrength':8}})");
  const Material expected{.name = "paint",
                          .base_color = {0.5F, 0.25F, 1, 0.75F},
                          .metallic = 0.125F,
                          .roughness = 0.375F,
                          .emissive = {1, 0.5F, 0},
                          .emissive_strength = 8,
                          .alpha_mode = AlphaMode::mask,
                          .alpha_cutoff = 0.25F,
                          .double_sided = true,
                          .unlit = true};
  EXPECT_EQ(material, expected);
}

TEST(GltfMaterials, SloppyFactorsAreBroughtIntoRange) {
  const Material material = load_material({}, R"('pbrMetallicRoughness':
      {'baseColorFactor':[-1,0.5,1],'metallicFactor':7,'roughnessFactor':-1})");
  EXPECT_EQ(material, (Material{.base_color = {0, 0.5F, 1, 1}, .metallic = 1, .roughness = 0}));
}

TEST(GltfMaterials, EachMapGetsItsOwnTexture) {
  GltfBuilder gltf;
  for (int i = 0; i < 19; ++i) gltf.add_texture();
  const Material material = load_material(gltf, R"(
      'pbrMetallicRoughness':{'baseColorTexture':{'index':0},'metallicRoughnessTexture':{'index':1}},
      'normalTexture':{'index':2,'scale':-2},'occlusionTexture':{'index':3,'strength':0.5},
      'emissiveTexture':{'index':4},'extensions':{
      'KHR_materials_specular':{'specularTexture':{'index':5},'specularColorTexture':{'index':6}},
      'KHR_materials_transmission':{'transmissionTexture':{'index':7}},
      'KHR_materials_volume':{'thicknessTexture':{'index':8}},
      'KHR_materials_diffuse_transmission':{'diffuseTransmissionTexture':{'index':9},
                                            'diffuseTransmissionColorTexture':{'index':10}},
      'KHR_materials_clearcoat':{'clearcoatTexture':{'index':11},
          'clearcoatRoughnessTexture':{'index':12},'clearcoatNormalTexture':{'index':13}},
      'KHR_materials_sheen':{'sheenColorTexture':{'index':14},'sheenRoughnessTexture':{'index':15}},
      'KHR_materials_iridescence':{'iridescenceTexture':{'index':16},
                                   'iridescenceThicknessTexture':{'index':17}},
      'KHR_materials_anisotropy':{'anisotropyTexture':{'index':18}}})");
  uint32_t slot = 0;
  for_each_map(material, [&](const TextureMap& map) {
    EXPECT_EQ(map.texture, (slot < 19 ? TextureId{slot, 1} : TextureId{}));
    ++slot;
  });
  EXPECT_EQ(material.normal_scale, -2);
  EXPECT_EQ(material.occlusion_strength, 0.5F);
  EXPECT_EQ(material.metallic, 1);
}

TEST(GltfMaterials, SamplersAndTextureTransformsAreRead) {
  GltfBuilder gltf;
  gltf.add_texture();
  gltf.add("samplers", "'magFilter':9728,'minFilter':9985,'wrapS':33071,'wrapT':33648");
  gltf.add("samplers", "'minFilter':9728");
  gltf.add("textures", "'source':0,'sampler':0");
  gltf.add("textures", "'source':0,'sampler':1");
  const Material material = load_material(gltf, R"('emissiveTexture':{'index':2},
      'normalTexture':{'index':1,'texCoord':0,'extensions':{'KHR_texture_transform':
          {'offset':[1,2],'rotation':3,'scale':[4,5],'texCoord':1}}})");
  const TextureMap expected{.texture = material.emissive_map.texture,
                            .sampler = {Filter::nearest, Filter::linear, MipFilter::nearest,
                                        Wrap::clamp_to_edge, Wrap::mirrored_repeat},
                            .uv_set = 1,
                            .transform = {{1, 2}, 3, {4, 5}}};
  EXPECT_EQ(material.normal_map, expected);
  EXPECT_EQ(material.emissive_map.sampler,
            (Sampler{.minify = Filter::nearest, .mips = MipFilter::none}));
}

TEST(GltfMaterials, AnyTwoUvSetsWorkAndAThirdIsAWarning) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(1);
  for (const float set : {0, 1, 2, 3}) gltf.add_floats({set, 0}, 2);
  gltf.add_texture();
  gltf.add("materials", R"('pbrMetallicRoughness':{'baseColorTexture':{'index':0,'texCoord':3}},
      'normalTexture':{'index':0,'texCoord':1},'occlusionTexture':{'index':0,'texCoord':2})");
  gltf.add_primitive(R"('mode':0,'material':0,
      'attributes':{'POSITION':0,'TEXCOORD_0':1,'TEXCOORD_1':2,'TEXCOORD_2':3,'TEXCOORD_3':4})");
  const Scene scene = gltf.load();
  const Primitive& primitive = first_primitive(scene);
  const Material& material = scene.materials[primitive.material];
  EXPECT_EQ(primitive.uvs.at(material.base_color_map.uv_set)[0].x, 3);
  EXPECT_EQ(primitive.uvs.at(material.normal_map.uv_set)[0].x, 1);
  EXPECT_FALSE(material.occlusion_map.texture);
  EXPECT_THAT(scene.source.warnings,
              ElementsAre(HasSubstr("'occlusionTexture' of material 0 needs a third")));
}

TEST(GltfMaterials, MissingCoordinatesAreAWarning) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_texture();
  gltf.add("materials", "'normalTexture':{'index':0,'texCoord':1}");
  gltf.add_primitive("'material':0,'attributes':{'POSITION':0}");
  EXPECT_THAT(gltf.load().source.warnings,
              ElementsAre(HasSubstr("'TEXCOORD_1' of mesh 0 primitive 0 is missing")));
}

TEST(GltfMaterials, AMissingMapNeitherGlowsNorTurnsToMetal) {
  GltfBuilder gltf;
  gltf.add("images", "'uri':'gone.png'");
  gltf.add("textures", "'source':0");
  const Material material =
      load_material(gltf, R"('emissiveFactor':[1,1,1],'emissiveTexture':{'index':0},
      'pbrMetallicRoughness':{'baseColorTexture':{'index':0},'metallicRoughnessTexture':{'index':0}})");
  EXPECT_EQ(material,
            (Material{.metallic = 0, .emissive = vec3(0), .missing_textures = {"gone.png"}}));
}

TEST(GltfMaterials, AMissingImageIsNamedByItsFileOrElseByItsNameOrNumber) {
  GltfBuilder gltf;
  gltf.add("images", "'uri':'maps/old%20oak.png','name':'wood'");
  gltf.add("images", "'uri':'data:;base64,AAAA','name':'torn'");
  gltf.add("images", "'uri':'data:;base64,AAAA'");
  for (const char* source : {"'source':0", "'source':1", "'source':2"})
    gltf.add("textures", source);
  const Material material = load_material(gltf, R"('emissiveTexture':{'index':0},
      'normalTexture':{'index':1},
      'extensions':{'KHR_materials_sheen':{'sheenColorTexture':{'index':2}}})");
  EXPECT_THAT(material.missing_textures, ElementsAre("image 2", "old oak.png", "torn"));
}

TEST(GltfAsset, TheSourceIsDescribed) {
  GltfBuilder gltf;
  gltf.set("asset", "{'version':'2.7','minVersion':'2.0','generator':'Lathe','copyright':'Mine'}");
  gltf.set("extensionsUsed", "['KHR_materials_unlit','ACME_fur']");
  gltf.set("extensionsRequired", "['KHR_materials_unlit']");
  const SourceInfo source = gltf.load().source;
  EXPECT_EQ(source.format, "glTF");
  EXPECT_EQ(source.generator, "Lathe");
  EXPECT_EQ(source.copyright, "Mine");
  EXPECT_THAT(source.extensions, ElementsAre("ACME_fur", "KHR_materials_unlit"));
  EXPECT_THAT(source.warnings,
              ElementsAre(HasSubstr("ignoring the unsupported extension 'ACME_fur'")));
}

TEST(GltfAsset, AFileWithNothingInItIsAnEmptyScene) {
  const Scene scene = GltfBuilder().load();
  EXPECT_TRUE(scene.nodes.empty());
  EXPECT_THAT(scene.source.warnings, IsEmpty());
}

}  // namespace
}  // namespace diorama::test
