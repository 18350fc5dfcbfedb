#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>

#include <fmt/format.h>

#include "formats/gltf_builder.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// A valid model that takes most of the reader's paths.
GltfBuilder rich_model() {
  GltfBuilder gltf;
  gltf.add_numbered_positions(12);
  gltf.add_indices({0, 1, 11});
  gltf.add_view(std::vector<uint8_t>(96, 1), "'byteStride':8");
  gltf.add("accessors",
           "'bufferView':2,'byteOffset':4,'componentType':5123,'normalized':true,'type':'VEC2','"
           "count':12");
  gltf.add(
      "accessors",
      "'componentType':5126,'type':'VEC3','count':12,'sparse':{'count':2,"
      "'indices':{'bufferView':1,'componentType':5125},'values':{'bufferView':0,'byteOffset':12}}");
  gltf.add_floats({0, 1}, 1);
  gltf.add_texture();
  gltf.add("samplers", "'minFilter':9729,'wrapS':33071");
  gltf.add("textures", "'source':0,'sampler':0");
  gltf.add("materials",
           "'pbrMetallicRoughness':{'baseColorFactor':[1,1,1,1],'baseColorTexture':"
           "{'index':1,'texCoord':0,'extensions':{'KHR_texture_transform':{'rotation':1}}}}");
  gltf.add("meshes",
           "'weights':[0.5],'primitives':[{'mode':4,'indices':1,'material':0,'attributes':"
           "{'POSITION':0,'NORMAL':3,'TEXCOORD_0':2},'targets':[{'POSITION':3,'NORMAL':0}]},"
           "{'mode':5,'attributes':{'POSITION':3,'COLOR_0':0}}]");
  gltf.add("cameras", "'type':'perspective','perspective':{'yfov':1,'znear':1,'zfar':9}");
  gltf.set("extensions",
           "{'KHR_lights_punctual':{'lights':[{'type':'spot','spot':{'outerConeAngle':1}}]}}");
  gltf.add("nodes", "'children':[1,2],'scale':[2,2,2],'rotation':[0,0,0,1],'camera':0");
  gltf.add("nodes", "'mesh':0,'weights':[1],'matrix':[1,0,0,0,0,2,0,0,0,0,3,0,4,5,6,1]");
  gltf.add("nodes", "'mesh':0,'children':[],'extensions':{'KHR_lights_punctual':{'light':0}}");
  gltf.add("scenes", "'nodes':[0]");
  gltf.add("animations", "'samplers':[{'input':4}]");
  return gltf;
}

struct Damage {
  std::string before;
  std::string after;
  std::string message;
};

std::string error_after(Damage damage) {
  const GltfBuilder gltf = rich_model();
  std::string json = gltf.json();
  std::ranges::replace(damage.before, '\'', '"');
  std::ranges::replace(damage.after, '\'', '"');
  json.replace(json.find(damage.before), damage.before.size(), damage.after);
  const ScratchFolder folder;
  return error_of([&] { load_scene(folder.write("chair.glb", make_glb(json, gltf.buffer()))); });
}

void expect_refusals(std::initializer_list<Damage> cases) {
  for (const Damage& damage : cases)
    EXPECT_THAT(error_after(damage), HasSubstr("chair.glb: " + damage.message));
}

TEST(GltfDamage, TheModelThatIsDamagedBelowIsSound) {
  const Scene scene = rich_model().load();
  EXPECT_THAT(scene.source.warnings, testing::IsEmpty());
  EXPECT_EQ(triangle_count(scene), 2U * (1 + 10));
}

TEST(GltfDamage, RangesAreCheckedWithoutOverflow) {
  expect_refusals({
      {"'count':12", "'count':4000",
       "accessor 0 reads bytes 0..48000 of buffer view 0, which has 144"},
      {"'count':12", "'count':4294967295", "accessor 0 reads bytes 0..51539607540"},
      {"'count':12", "'count':4294967308", "'count' of accessor 0 is 4294967308"},
      {"'count':12", "'count':-1", "'count' of accessor 0 holds -1"},
      {"'count':12", "'count':1.5", "'count' of accessor 0 holds 1.5"},
      {"'byteOffset':4,", "'byteOffset':5,", "accessor 2 reads bytes 5..97 of buffer view 2"},
      {"'byteOffset':4,", "'byteOffset':18446744073709551612,", "'byteOffset' of accessor 2 holds"},
      {"'byteOffset':0,", "'byteOffset':9007199254740992,", "buffer view 0 takes bytes"},
      {"'byteStride':8", "'byteStride':2", "accessor 2 has elements of 4 bytes, but buffer view 2"},
      {"'byteStride':8", "'byteStride':4294967296", "buffer view 2 has an impossible stride"},
      {"'count':2,", "'count':13,", "accessor 3 has 13 sparse values for 12 elements"},
      {"'count':2,", "'count':4,", "accessor 3 reads bytes 0..16 of buffer view 1, which has 12"},
      {"'count':12", "'count':11", "mesh 0 primitive 0: index 11 is out of range for 11 vertices"},
  });
}

TEST(GltfDamage, ReferencesAreChecked) {
  expect_refusals({
      {"'POSITION':0", "'POSITION':5",
       "'POSITION' of mesh 0 primitive 0 refers to accessor 5, but the file has 5"},
      {"'bufferView':0", "'bufferView':9", "'bufferView' of accessor 0 refers to buffer view 9"},
      {"'buffer':0", "'buffer':1", "'buffer' of buffer view 0 refers to buffer 1"},
      {"'material':0", "'material':1", "'material' of mesh 0 primitive 0 refers to material 1"},
      {"'index':1", "'index':2", "'index' of material 0 refers to texture 2"},
      {"'source':0", "'source':1", "'source' of texture 0 refers to image 1"},
      {"'sampler':0", "'sampler':1", "'sampler' of texture 1 refers to sampler 1"},
      {"'mesh':0", "'mesh':1", "'mesh' of node 1 refers to mesh 1"},
      {"'camera':0", "'camera':1", "'camera' of node 0 refers to camera 1"},
      {"'light':0", "'light':1", "'light' of node 2 refers to light 1"},
      {"'children':[]", "'children':[3]", "'children' of node 2 refers to node 3"},
      {"'nodes':[0]", "'nodes':[3]", "'nodes' of scene 0 refers to node 3"},
  });
}

TEST(GltfDamage, TypesAndNumbersAreChecked) {
  expect_refusals({
      {"'type':'VEC3'", "'type':'MAT4'",
       "'POSITION' of mesh 0 primitive 0 needs a VEC3, but accessor 0"},
      {"'indices':1", "'indices':4",
       "'componentType' of accessor 4 is 5126, which is no index type"},
      {"'componentType':5126,", "", "'componentType' of accessor 0 is missing"},
      {"'mode':4", "'mode':7", "'mode' of mesh 0 primitive 0 has the unknown value 7"},
      {"'mesh':0", "'mesh':'box'", "'mesh' of node 1 is not a number"},
      {"'scale':[2,2,2]", "'scale':[2,2]", "'scale' of node 0 has 2 elements instead of 3"},
      {"'scale':[2,2,2]", "'scale':[2,2,1e39]",
       "'scale' of node 0 holds 1e+39, which is too large"},
      {"'scale':[2,2,2]", "'scale':[2,2,3e38]", "node 1 has a world transform that is too large"},
      {"'scenes'", "'extensionsRequired':['ACME_warp'],'scenes'",
       "requires the unsupported extension 'ACME_warp'"},
  });
}

TEST(GltfDamage, NodesMustFormAForest) {
  expect_refusals({
      {"'children':[]", "'children':[0]", "node 0 is its own ancestor"},
      {"'children':[1,2]", "'children':[0]", "node 0 is its own ancestor"},
      {"'children':[]", "'children':[1]", "node 1 has two parents, nodes 0 and 2"},
  });
}

TEST(GltfLimits, AnAccessorOfZerosCannotClaimMoreThanTheFileCouldUse) {
  GltfBuilder gltf;
  gltf.add("accessors", "'componentType':5126,'type':'VEC3','count':1000000");
  gltf.add_primitive("'attributes':{'POSITION':0}");
  EXPECT_THAT(gltf.error(), HasSubstr("accessor 0 claims 1000000 elements but has no buffer view"));
}

TEST(GltfLimits, ConvertingTheSameBytesOverAndOverIsRefused) {
  GltfBuilder gltf;
  gltf.add_view(std::vector<uint8_t>(90'000));
  for (int i = 0; i < 1000; ++i) {
    gltf.add("accessors", "'bufferView':0,'componentType':5121,'type':'VEC3','count':30000");
    gltf.add_primitive(fmt::format("'attributes':{{'POSITION':{}}}", i));
  }
  EXPECT_THAT(gltf.error(), HasSubstr("would expand to more than the limit"));
}

TEST(GltfLimits, SharingIsAllowedUntilItIsOutOfAllProportion) {
  const auto model = [](size_t vertices, size_t primitives, size_t nodes) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(vertices);
    const std::vector<std::string> list(primitives, "{'attributes':{'POSITION':0}}");
    gltf.add("meshes", fmt::format("'primitives':[{}]", fmt::join(list, ",")));
    for (size_t i = 0; i < nodes; ++i) gltf.add("nodes", "'mesh':0");
    return gltf;
  };
  EXPECT_EQ(model(90'000, 1000, 100).error(), "no error");
  EXPECT_THAT(model(90'000, 10'000, 1).error(), HasSubstr("would expand"));
  EXPECT_THAT(model(3, 10'000, 10'000).error(), HasSubstr("would expand"));
}

TEST(GltfLimits, AnObjectTooLargeToSearchQuicklyIsRefused) {
  GltfBuilder gltf;
  gltf.add("nodes", fmt::format("{}", fmt::join(std::vector<std::string>(2000, "'a':0"), ",")));
  EXPECT_THAT(gltf.error(), HasSubstr("node 0 has more than 1024 members"));
}

/// Puts an awkward value in place of a number, which keeps the JSON valid.
void replace_a_number(std::string& json, std::mt19937& random) {
  constexpr const char* values[] = {
      "0",    "1",     "2",    "3",     "4",     "6",          "11",
      "13",   "255",   "5120", "5122",  "5125",  "65536",      "-1",
      "0.5",  "1e-45", "3e38", "-3e38", "1e300", "4294967295", "9007199254740992",
      "null", "true",  "[]",   "{}",    "\"\""};
  const size_t begin = json.find_first_of("0123456789", random() % json.size());
  if (begin == std::string::npos || std::string_view(":,[").find(json[begin - 1]) == json.npos)
    return;
  json.replace(begin, json.find_first_of(",]}", begin) - begin,
               values[random() % std::size(values)]);
}

std::string mutated(const std::string& json, const std::string& buffer, std::mt19937& random) {
  std::string new_json = json;
  std::string new_buffer = buffer;
  const auto change_a_byte = [&](std::string& bytes, size_t limit) {
    const size_t place = random() % limit;
    bytes[place] = static_cast<char>(random() % 2 == 0 ? 0xFF : random());
  };
  for (unsigned i = random() % 5; i > 0; --i) replace_a_number(new_json, random);
  for (unsigned i = random() % 3; i > 0; --i) change_a_byte(new_buffer, new_buffer.size());
  std::string glb = make_glb(new_json, new_buffer);
  if (random() % 8 == 0) change_a_byte(glb, random() % 2 == 0 ? 20 : glb.size());
  if (random() % 32 == 0) glb.resize(random() % glb.size());
  return glb;
}

void expect_safe_to_draw(const Scene& scene) {
  const auto is_finite = [](double number) { return std::isfinite(number); };
  for (const MeshId mesh : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[mesh].primitives) {
      EXPECT_NO_THROW(validate(primitive));
      EXPECT_GT(primitive.index_count(), 0U);
      for_each_attribute(primitive, [&](const auto& attribute) {
        EXPECT_TRUE(std::ranges::all_of(view_as<float>(share_bytes(attribute).span()), is_finite));
      });
    }
  }
  for (const NodeId node : scene.nodes.ids()) {
    EXPECT_TRUE(is_finite(glm::length(scene.nodes.world(node) * glm::dvec3(1))));
  }
}

TEST(GltfMutation, AMutatedFileIsRefusedOrSafeToDraw) {
  constexpr unsigned rounds = 4000;
  const GltfBuilder gltf = rich_model();
  const std::string json = gltf.json();
  const ScratchFolder folder;
  unsigned loaded = 0;
  for (unsigned seed = 0; seed < rounds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    // `ScratchFolder::write` would wait for the disk each time.
    std::filesystem::remove(folder / "model.glb");
    std::ofstream(folder / "model.glb") << mutated(json, gltf.buffer(), random);
    loaded +=
        error_of([&] { expect_safe_to_draw(load_scene(folder / "model.glb")); }) == "no error";
  }
  EXPECT_GT(loaded, rounds / 10);
  EXPECT_LT(loaded, rounds - rounds / 10);
}

}  // namespace
}  // namespace diorama::test
