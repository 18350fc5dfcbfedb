#include <meshoptimizer.h>

#include "diorama/save.hpp"
#include "formats/gltf/meshopt_v1.hpp"
#include "gltf_builder.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class GltfExtensions : public testing::Test {
 protected:
  GltfExtensions() { gltf.add_floats({0, 0, 0, 1, 0, 0, 0, 1, 0}, 3); }

  GltfBuilder gltf;
};

TEST(MeshoptV1, FollowsTheSpecificationsExample) {
  // The first byte has its 4-bit deltas, the second has literal ones, and the rest have none.
  std::vector<uint8_t> stream{0xA1, 0b10'10'11'00, 3,    0x17, 0x5F, 0xF0, 0xBC,
                              0x77, 0xA9,          0x21, 0,    0x34, 0xB5};
  stream.resize(stream.size() + 16, 2);
  stream.resize(stream.size() + 19, 0);
  stream.insert(stream.end(), {100, 0, 7, 8, 0});
  std::array<glm::u8vec4, 16> out{};
  const auto decode = [&] {
    gltf::decode_meshopt_v1(std::as_bytes(std::span(stream)), 4,
                            std::as_writable_bytes(std::span(out)));
  };
  decode();
  EXPECT_EQ(out[0], glm::u8vec4(99, 1, 7, 8));
  EXPECT_EQ(out[4], glm::u8vec4(100 - 1 - 4 - 3 + 26 - 91, 5, 7, 8));
  stream.back() = 0x42;  // Exclusive or, with the deltas turned by four bits.
  decode();
  EXPECT_EQ(out[0], glm::u8vec4(100 ^ 0x20, 0, 7, 8 ^ 0x10));
  stream.erase(stream.begin() + 3);
  EXPECT_NE(error_of(decode), "no error");

  std::array<uint8_t, 4> color{8, 4, 0xFD, 0xF};  // Four bits each.
  gltf::decode_color_filter(color.data(), 1, 4);
  EXPECT_THAT(color, testing::ElementsAre(255, 5 * 17, 7 * 17, 255));
}

TEST_F(GltfExtensions, MeshoptViewsAreDecodedAndFalseClaimsRefused) {
  const std::vector<glm::vec3> points{{0, 0, 0}, {3, 0, 0}, {0, 2, 0}};
  std::vector<uint8_t> encoded(meshopt_encodeVertexBufferBound(3, 12));
  encoded.resize(meshopt_encodeVertexBuffer(encoded.data(), encoded.size(), points.data(), 3, 12));
  const auto with_count = [&](uint64_t count) {
    GltfBuilder file;
    file.add_view(
        encoded,
        fmt::format("'extensions':{{'EXT_meshopt_compression':{{'buffer':0,'byteLength':{},"
                    "'byteStride':12,'count':{},'mode':'ATTRIBUTES'}}}}",
                    encoded.size(), count));
    file.add("accessors", "'bufferView':0,'componentType':5126,'type':'VEC3','count':3");
    file.add_primitive("'attributes':{'POSITION':0}");
    return file;
  };
  EXPECT_EQ(to_vector(first_primitive(with_count(3).load()).positions), points);
  EXPECT_THAT(with_count(2'000'000'000).error(), HasSubstr("cannot hold 2000000000 elements"));
}

TEST_F(GltfExtensions, DamagedDracoDataIsRefused) {
  gltf.add_primitive(
      "'attributes':{'POSITION':0},'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,'"
      "attributes':{'POSITION':0}}}");
  EXPECT_THAT(gltf.error(), HasSubstr("mesh 0 primitive 0: its Draco data is damaged"));
}

TEST_F(GltfExtensions, DracoSamplesMatchTheirPlainTwins) {
  SKIP_WITHOUT_SAMPLE_DATA();
  for (const std::string name : {"Box", "CesiumMan", "RiggedSimple", "MorphPrimitivesTest"}) {
    const auto load = [&](const char* flavor) {
      return load_scene(sample_data() / "khronos" / name / flavor / (name + ".gltf"));
    };
    const double area = Moments(load("glTF")).area;
    EXPECT_NEAR(Moments(load("glTF-Draco")).area, area, area / 100) << name;
  }
}

TEST_F(GltfExtensions, InstancesApplyBeforeTheirNodeAndHideWithIt) {
  gltf.add_primitive("'attributes':{'POSITION':0}");
  gltf.add_floats({0, 0, 1, 0, 0, 3}, 3);
  const std::string instancing = "'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':1}}";
  gltf.add("nodes", "'mesh':0,'scale':[1,1,2],'extensions':{" + instancing + "}");
  gltf.add("nodes",
           "'mesh':0,'extensions':{'KHR_node_visibility':{'visible':false}," + instancing + "}");
  const Scene scene = gltf.load();
  EXPECT_EQ(triangle_count(scene), 2U);
  EXPECT_EQ(bounds(scene), (Box{{0, 0, 2}, {1, 1, 6}}));
}

TEST_F(GltfExtensions, AVariantChangesOnlyThePrimitivesThatMapIt) {
  gltf.set("extensions",
           "{'KHR_materials_variants':{'variants':[{'name':'day'},{'name':'night'}]}}");
  gltf.add("materials", "'name':'plain'");
  gltf.add("materials", "'name':'dark'");
  gltf.add_primitive(
      "'attributes':{'POSITION':0},'material':0,'extensions':{'KHR_materials_variants':{'mappings':"
      "[{'material':1,'variants':[1]}]}}");
  Scene scene;
  scene.variants = {"other"};
  merge(scene, gltf.load());
  erase_unused(scene);
  apply_variant(scene, "day");
  EXPECT_EQ(scene.materials[first_primitive(scene).material].name, "plain");
  apply_variant(scene, "night");
  EXPECT_EQ(scene.materials[first_primitive(scene).material].name, "dark");
  EXPECT_THAT(error_of([&] { apply_variant(scene, "dusk"); }),
              HasSubstr("'other', 'day', 'night'"));
}

TEST_F(GltfExtensions, AWebpSourceIsPreferredAndItsFallbackUsedIfItIsDamaged) {
  const Bytes webp = encode_image(decode_image(std::as_bytes(std::span<const char>(png_file(2)))),
                                  ImageFileType::webp);
  for (const std::string& image : {std::string(as_text(webp)), std::string("damaged")}) {
    GltfBuilder file;
    file.add("images", fmt::format("'bufferView':{}", file.add_view(png_file())));
    file.add("images", fmt::format("'bufferView':{}", file.add_view(image)));
    file.add("textures", "'source':0,'extensions':{'EXT_texture_webp':{'source':1}}");
    const Scene scene = file.load();
    ASSERT_EQ(scene.textures.size(), 1U);
    EXPECT_EQ(as_text(scene.textures[scene.textures.ids()[0]].file),
              image == "damaged" ? png_file() : image);
  }
}

TEST_F(GltfExtensions, ASkinnedMeshFollowsItsJointsAndNotItsNode) {
  gltf.add_floats({0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0}, 4);
  gltf.add_floats({1, 0, 0, 0, 0, 1, 0, 0, 0.5, 0.5, 0, 0}, 4);
  gltf.add_primitive("'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}");
  gltf.add("nodes", "'mesh':0,'skin':0,'translation':[7,7,7]");
  gltf.add("nodes", "'translation':[100,0,0]");
  gltf.add("nodes", "'translation':[100,0,4]");
  gltf.add("skins", "'joints':[1,2]");
  EXPECT_EQ(bounds(gltf.load()), (Box{{100, 0, 0}, {101, 1, 4}}));
}

TEST(GltfMorphs, ColoursWithoutAnAlphaLeaveItAloneAndSurviveAnExport) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_primitive("'attributes':{'POSITION':0,'COLOR_0':0},'targets':[{'COLOR_0':0}]");
  const ScratchFolder folder;
  save_scene(gltf.load(), folder / "a.glb");
  EXPECT_EQ(first_primitive(load_scene(folder / "a.glb")).targets.at(0).colors[2],
            glm::vec4(2, 0, 0, 0));
}

TEST(GltfTextures, ADdsImageServesWhereThereIsNoOther) {
  // One block of BC1, all red.
  const std::vector<uint32_t> dds{
      0x20534444, 124, 0x1007, 4, 4,          0, 0, 0, 0, 0, 0,      0, 0, 0, 0, 0,      0,
      0,          0,   32,     4, 0x31545844, 0, 0, 0, 0, 0, 0x1000, 0, 0, 0, 0, 0xF800, 0};
  GltfBuilder gltf;
  gltf.add("images",
           fmt::format("'bufferView':{},'mimeType':'image/vnd-ms.dds'", gltf.add_view(dds)));
  gltf.add("textures", "'extensions':{'MSFT_texture_dds':{'source':0}}");
  gltf.add("materials", "'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}");
  gltf.set("extensionsRequired", "['MSFT_texture_dds']");
  const Scene scene = gltf.load();
  const TextureId texture = scene.materials[scene.materials.ids().at(0)].base_color_map.texture;
  EXPECT_EQ(thumbnail(scene.textures[texture], 4).pixel(0, 0), glm::vec4(1, 0, 0, 1));
}

}  // namespace
}  // namespace diorama::test
