#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "formats/gltf_builder.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using glm::vec2, glm::vec3, glm::vec4;
using testing::ElementsAre, testing::HasSubstr, testing::IsEmpty;

constexpr std::string_view points_of_accessor_0 = "'mode':0,'attributes':{'POSITION':0}";

/// The x of each corner in drawing order, which for numbered positions is the vertex's number.
std::vector<float> corners(const Primitive& primitive) {
  std::vector<float> result(primitive.index_count());
  for (size_t i = 0; i < result.size(); ++i) {
    result[i] = primitive.positions[primitive.indices.empty() ? i : primitive.indices[i]].x;
  }
  return result;
}

template <class T>
vec3 position_from(const std::vector<T>& components, int type, bool normalized) {
  GltfBuilder gltf;
  gltf.add("accessors",
           fmt::format("'bufferView':{},'componentType':{},'normalized':{},'type':'VEC3','count':1",
                       gltf.add_view(components), type, normalized));
  gltf.add_primitive(points_of_accessor_0);
  return first_primitive(gltf.load()).positions[0];
}

TEST(GltfAccessors, NormalisedIntegersFollowTheSpecificationsFormulas) {
  EXPECT_EQ(position_from<int8_t>({-128, 127, 64}, 5120, true), vec3(-1, 1, 64 / 127.0F));
  EXPECT_EQ(position_from<uint8_t>({0, 255, 51}, 5121, true), vec3(0, 1, 0.2F));
  EXPECT_EQ(position_from<int16_t>({-32768, 32767, -9}, 5122, true), vec3(-1, 1, -9 / 32767.0F));
  EXPECT_EQ(position_from<uint16_t>({0, 65535, 13107}, 5123, true), vec3(0, 1, 0.2F));
}

TEST(GltfAccessors, PlainIntegersKeepTheirValues) {
  EXPECT_EQ(position_from<int8_t>({-128, 127, 3}, 5120, false), vec3(-128, 127, 3));
  EXPECT_EQ(position_from<uint16_t>({0, 65535, 3}, 5123, false), vec3(0, 65535, 3));
  EXPECT_EQ(position_from<uint32_t>({0, 1U << 31, 3}, 5125, false), vec3(0, 0x1p31F, 3));
}

TEST(GltfAccessors, InterleavedAttributesAreSeparated) {
  GltfBuilder gltf;
  gltf.add_view(std::vector<float>{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, "'byteStride':20");
  gltf.add("accessors", "'bufferView':0,'componentType':5126,'type':'VEC3','count':2");
  gltf.add("accessors",
           "'bufferView':0,'byteOffset':12,'componentType':5126,'type':'VEC2','count':2");
  gltf.add_primitive("'mode':1,'attributes':{'POSITION':0,'TEXCOORD_1':1}");
  const Primitive primitive = first_primitive(gltf.load());
  EXPECT_THAT(to_vector(primitive.positions), ElementsAre(vec3(1, 2, 3), vec3(6, 7, 8)));
  EXPECT_THAT(to_vector(primitive.uvs[1]), ElementsAre(vec2(4, 5), vec2(9, 10)));
  EXPECT_TRUE(primitive.uvs[0].empty());
}

TEST(GltfAccessors, MisalignedFloatsAreRead) {
  GltfBuilder gltf;
  gltf.add_view(as_text(bytes_of(vec3(1, 2, 3))), "", 1);
  gltf.add("accessors", "'bufferView':0,'componentType':5126,'type':'VEC3','count':1");
  gltf.add_primitive(points_of_accessor_0);
  const Primitive primitive = first_primitive(gltf.load());
  EXPECT_EQ(reinterpret_cast<uintptr_t>(primitive.positions.data()) % alignof(float), 0U);
  EXPECT_EQ(primitive.positions[0], vec3(1, 2, 3));
}

TEST(GltfAccessors, ByteColoursAreFractionsWithAnAlphaOfOne) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(1);
  gltf.add_view(std::vector<uint8_t>{255, 0, 51});
  gltf.add("accessors", "'bufferView':1,'componentType':5121,'type':'VEC3','count':1");
  gltf.add_primitive("'mode':0,'attributes':{'POSITION':0,'COLOR_0':1}");
  EXPECT_THAT(to_vector(first_primitive(gltf.load()).colors), ElementsAre(vec4(1, 0, 0.2F, 1)));
}

GltfBuilder sparse_points(std::string_view base, uint8_t second_index) {
  GltfBuilder gltf;
  gltf.add_view(std::vector<float>(9, 1));
  gltf.add_view(std::vector<uint8_t>{99, 0, second_index});
  gltf.add_view(std::vector<float>{7, 7, 7, 8, 8, 8});
  gltf.add("accessors", std::string(base) + R"('componentType':5126,'type':'VEC3','count':3,
      'sparse':{'count':2,'indices':{'bufferView':1,'byteOffset':1,'componentType':5121},
                'values':{'bufferView':2}})");
  gltf.add_primitive(points_of_accessor_0);
  return gltf;
}

TEST(GltfAccessors, SparseValuesReplaceTheViewsOrZeros) {
  EXPECT_THAT(corners(first_primitive(sparse_points("'bufferView':0,", 2).load())),
              ElementsAre(7, 1, 8));
  EXPECT_THAT(corners(first_primitive(sparse_points("", 2).load())), ElementsAre(7, 0, 8));
}

TEST(GltfAccessors, ASparseIndexPastTheEndIsRefused) {
  EXPECT_THAT(sparse_points("", 3).error(),
              HasSubstr("accessor 0 has the sparse index 3, but only 3"));
}

TEST(GltfAccessors, PackedArraysAndImagesPointIntoTheFile) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_indices({0, 1, 2});
  gltf.add_texture();
  gltf.add_primitive("'attributes':{'POSITION':0},'indices':1");
  const Scene scene = gltf.load();
  const Primitive& primitive = first_primitive(scene);
  const std::byte* positions = share_bytes(primitive.positions).data();
  EXPECT_EQ(share_bytes(primitive.indices).data(), positions + 36);
  EXPECT_EQ(scene.textures[scene.textures.id_at(0)].file.data(), positions + 48);
}

TEST(GltfAccessors, AConvertedAccessorIsSharedByItsUsers) {
  GltfBuilder gltf;
  gltf.add_view(std::vector<int16_t>(9, 1));
  gltf.add("accessors", "'bufferView':0,'componentType':5122,'type':'VEC3','count':3");
  for (int i = 0; i < 50; ++i) gltf.add_primitive("'attributes':{'POSITION':0}");
  const Scene scene = gltf.load();
  for (const MeshId mesh : scene.meshes.ids()) {
    EXPECT_EQ(scene.meshes[mesh].primitives[0].positions.data(),
              first_primitive(scene).positions.data());
  }
}

TEST(GltfAccessors, NanAndInfinityBecomeZeroWithAWarning) {
  GltfBuilder gltf;
  std::vector<float> values(600'000, 2);  // Long enough to be checked in several parts.
  values[599'997] = std::nanf("");
  values[599'999] = -std::numeric_limits<float>::infinity();
  gltf.add_floats(values, 3);
  gltf.add_primitive(points_of_accessor_0);
  const Scene scene = gltf.load();
  EXPECT_EQ(first_primitive(scene).positions.span().back(), vec3(0, 2, 0));
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("model.glb: accessor 0 holds NaN")));
}

TEST(GltfMeshes, IndicesOfEveryWidthAgree) {
  const auto load = []<class T>(const std::vector<T>& indices, int type) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(200);
    gltf.add("accessors",
             fmt::format("'bufferView':{},'componentType':{},'type':'SCALAR','count':3",
                         gltf.add_view(indices), type));
    gltf.add_primitive("'attributes':{'POSITION':0},'indices':1");
    return corners(first_primitive(gltf.load()));
  };
  EXPECT_THAT(load(std::vector<uint8_t>{199, 0, 5}, 5121), ElementsAre(199, 0, 5));
  EXPECT_THAT(load(std::vector<uint16_t>{199, 0, 5}, 5123), ElementsAre(199, 0, 5));
  EXPECT_THAT(load(std::vector<int32_t>{199, 0, 5}, 5124), ElementsAre(199, 0, 5));
  EXPECT_THAT(load(std::vector<uint32_t>{199, 0, 5}, 5125), ElementsAre(199, 0, 5));
}

TEST(GltfMeshes, EveryModeBecomesTheListThatTheSpecificationGives) {
  const std::pair<Topology, std::vector<float>> modes[] = {
      {Topology::points, {0, 1, 2, 3, 4, 5}},
      {Topology::lines, {0, 1, 2, 3, 4, 5}},
      {Topology::lines, {0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0}},
      {Topology::lines, {0, 1, 1, 2, 2, 3, 3, 4, 4, 5}},
      {Topology::triangles, {0, 1, 2, 3, 4, 5}},
      {Topology::triangles, {0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4}},
      {Topology::triangles, {1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0}},
  };
  for (size_t mode = 0; mode < std::size(modes); ++mode) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(6);
    gltf.add_floats({5, 0, 0, 4, 0, 0, 3, 0, 0, 2, 0, 0, 1, 0, 0, 0, 0, 0}, 3);
    gltf.add_indices({5, 4, 3, 2, 1, 0});
    gltf.add_primitive(fmt::format("'mode':{},'attributes':{{'POSITION':0}}", mode));
    gltf.add_primitive(fmt::format("'mode':{},'attributes':{{'POSITION':1}},'indices':2", mode));
    const Scene scene = gltf.load();
    for (const MeshId mesh : scene.meshes.ids()) {
      const Primitive& primitive = scene.meshes[mesh].primitives.at(0);
      EXPECT_EQ(primitive.topology, modes[mode].first) << "mode " << mode;
      EXPECT_EQ(corners(primitive), modes[mode].second) << "mode " << mode;
    }
  }
}

TEST(GltfMeshes, NothingAbsentIsInvented) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_floats(std::vector<float>(12, 1), 4);
  gltf.add_primitive("'attributes':{'POSITION':0,'TANGENT':1},'material':-1,'indices':null");
  const Primitive primitive = first_primitive(gltf.load());
  EXPECT_TRUE(primitive.normals.empty());
  EXPECT_TRUE(primitive.tangents.empty()) << "tangents mean nothing without normals";
  EXPECT_TRUE(primitive.indices.empty());
  EXPECT_FALSE(primitive.material);
}

TEST(GltfMeshes, AnIncompleteTriangleIsDroppedWithAWarning) {
  for (const std::string_view indices : {"", ",'indices':1"}) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(4);
    gltf.add_indices({0, 1, 2, 3});
    gltf.add_primitive("'attributes':{'POSITION':0,'NORMAL':0}" + std::string(indices));
    const Scene scene = gltf.load();
    EXPECT_THAT(corners(first_primitive(scene)), ElementsAre(0, 1, 2));
    EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("primitive 0 ends in an incomplete")));
  }
}

TEST(GltfMeshes, APrimitiveWithNothingToDrawIsLeftOut) {
  for (const char* members :
       {"'attributes':{'NORMAL':0}", "'attributes':{'POSITION':0},'indices':1",
        "'attributes':{'POSITION':0},'indices':2,'mode':5"}) {
    GltfBuilder gltf;
    gltf.add_numbered_positions(3);
    gltf.add_indices({});
    gltf.add_indices({0, 1});
    gltf.add_primitive(members);
    const Scene scene = gltf.load();
    EXPECT_THAT(scene.meshes[scene.meshes.id_at(0)].primitives, IsEmpty()) << members;
    EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("has nothing to draw")));
  }
}

TEST(GltfMeshes, ALongAttributeIsCutAndAShortOneIgnored) {
  GltfBuilder gltf;
  for (const size_t count : {3, 4, 2}) gltf.add_numbered_positions(count);
  gltf.add_primitive("'attributes':{'POSITION':0,'NORMAL':1,'COLOR_0':2}");
  const Scene scene = gltf.load();
  EXPECT_EQ(first_primitive(scene).normals.size(), 3U);
  EXPECT_TRUE(first_primitive(scene).colors.empty());
  EXPECT_THAT(scene.source.warnings,
              ElementsAre(HasSubstr("'COLOR_0' of mesh 0 primitive 0 has 2 elements for 3"),
                          HasSubstr("'NORMAL' of mesh 0 primitive 0 has 4 elements for 3")));
}

TEST(GltfMeshes, APrimitiveKeepsOnlyItsPartOfASharedVertexArray) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(1000);
  gltf.add_indices({999, 40, 72, 72, 40, 71});
  gltf.add_primitive("'attributes':{'POSITION':0,'NORMAL':0},'indices':1");
  const Primitive primitive = first_primitive(gltf.load());
  EXPECT_THAT(corners(primitive), ElementsAre(999, 40, 72, 72, 40, 71));
  EXPECT_THAT(to_vector(primitive.indices), ElementsAre(3, 0, 2, 2, 0, 1));
  EXPECT_EQ(primitive.positions.size(), 4U);
  EXPECT_EQ(primitive.normals, primitive.positions);
}

GltfBuilder morphing_point() {
  GltfBuilder gltf;
  gltf.add_floats({1, 0, 0}, 3);
  gltf.add_floats({0, 2, 0}, 3);
  gltf.add_floats({0, 0, 4}, 3);
  gltf.add_floats({1, 0, 0, -1}, 4);
  gltf.add("meshes", R"('weights':[0.5,0.25],'primitives':[{'attributes':{}},{'mode':0,
      'attributes':{'POSITION':0,'NORMAL':0,'TANGENT':3},
      'targets':[{'POSITION':1,'NORMAL':1},{'POSITION':2,'TANGENT':2}]}])");
  return gltf;
}

TEST(GltfMorphs, TheMeshsWeightsMoveItsVertices) {
  GltfBuilder gltf = morphing_point();
  gltf.add("nodes", "'mesh':0");
  const Scene scene = gltf.load();
  const Primitive primitive = posed_mesh(scene, scene.nodes.roots().at(0)).mesh.primitives.at(0);
  const float half_root = std::sqrt(0.5F);
  EXPECT_EQ(primitive.positions[0], vec3(1, 1, 1));
  EXPECT_TRUE(is_near(primitive.normals[0], {half_root, half_root, 0}, 1e-6));
  EXPECT_TRUE(is_near(primitive.tangents[0], {half_root, 0, half_root, -1}, 1e-6));
}

TEST(GltfMorphs, ANodesWeightsReplaceTheMeshs) {
  GltfBuilder gltf = morphing_point();
  for (const char* weights : {"null", "[0,1]", "[0,1]", "[0,0]", "[0.5,0.25]"}) {
    gltf.add("nodes", fmt::format("'mesh':0,'weights':{}", weights));
  }
  const Scene scene = gltf.load();
  std::vector<vec3> positions;
  for (const NodeId node : scene.nodes.roots()) {
    positions.push_back(posed_mesh(scene, node).mesh.primitives.at(0).positions[0]);
  }
  EXPECT_THAT(positions,
              ElementsAre(vec3(1), vec3(1, 0, 4), vec3(1, 0, 4), vec3(1, 0, 0), vec3(1)));
}

TEST(GltfMorphs, AVertexThatAWeightSendsToInfinityHasNoBounds) {
  GltfBuilder gltf = morphing_point();
  gltf.add("nodes", "'mesh':0,'weights':[3e38]");
  EXPECT_TRUE(bounds(gltf.load()).empty());
}

}  // namespace
}  // namespace diorama::test
