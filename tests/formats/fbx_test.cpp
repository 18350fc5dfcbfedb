#include <numbers>

#include <absl/strings/escaping.h>

#include "diorama/animation.hpp"
#include "diorama/view.hpp"
#include "loading.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;

/// Assembles a text file of version 7 whose unit is the metre. Properties are given as
/// "name=numbers", with bars between them.
class FbxText {
 public:
  static constexpr std::string_view triangle =
      "Vertices: *9 { a: 0,0,0,1,0,0,0,1,0 }\nPolygonVertexIndex: *3 { a: 0,1,-3 }\n";

  static std::string properties(std::string_view list) {
    std::string text = "Properties70: {\n";
    for (std::string_view rest = list; !rest.empty();) {
      const std::string_view one = rest.substr(0, rest.find(" | "));
      rest.remove_prefix(std::min(one.size() + 3, rest.size()));
      const size_t sign = one.find('=');
      text += fmt::format("P: \"{}\", \"\", \"\", \"\",{}\n", one.substr(0, sign),
                          one.substr(sign + 1));
    }
    return text + "}\n";
  }

  /// `kind` is such as "Model::Mesh". It is connected to `target`, and perhaps its `property`.
  int add(std::string_view kind, std::string_view name, std::string_view body, int target = 0,
          std::string_view property = "") {
    const size_t colons = kind.find("::");
    objects_ += fmt::format("{0}: {1}, \"{0}::{2}\", \"{3}\" {{\n{4}}}\n", kind.substr(0, colons),
                            ++last_id_, name, kind.substr(colons + 2), body);
    connect(last_id_, target, property);
    return last_id_;
  }

  void connect(int source, int target, std::string_view property = "") {
    connections_ += fmt::format("C: \"{}\",{},{},\"{}\"\n", property.empty() ? "OO" : "OP", source,
                                target, property);
  }

  int model(std::string_view name, std::string_view list = "", int parent = 0) {
    return add("Model::Null", name, properties(list), parent);
  }

  /// Returns the geometry.
  int mesh(std::string_view name, std::string_view list = "", int parent = 0) {
    return add("Geometry::Mesh", "", triangle, model(name, list, parent));
  }

  int layer(std::string_view list = "") {
    if (stack_ == 0) stack_ = add("AnimationStack::", "take", "");
    return add("AnimationLayer::", "", properties(list), stack_);
  }

  /// One component goes from `from` to `to` in the first second.
  void animate(int layer, int object, std::string_view property, std::string_view channel,
               double from, double to, int flags = 4) {
    const int node = add("AnimationCurveNode::", "", "", object, property);
    connect(node, layer);
    add("AnimationCurve::", "",
        fmt::format("KeyTime: *2 {{ a: 0,46186158000 }}\nKeyValueFloat: *2 {{ a: {},{} }}\n"
                    "KeyAttrFlags: *1 {{ a: {} }}\nKeyAttrDataFloat: *4 {{ a: 0,0,0,0 }}\n"
                    "KeyAttrRefCount: *1 {{ a: 2 }}\n",
                    from, to, flags),
        node, channel);
  }

  std::string text(std::string_view settings = "UnitScaleFactor=100") const {
    return fmt::format(
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {{ FBXVersion: 7400 }}\nGlobalSettings: "
        "{{\n{}}}\nObjects: {{\n{}}}\nConnections: {{\n{}}}\n",
        properties(settings), objects_, connections_);
  }

 private:
  std::string objects_;
  std::string connections_;
  int last_id_ = 0;
  int stack_ = 0;
};

/// A binary record that starts at `start`, in version 7.5's layout.
std::string binary_record(size_t start, std::string_view name, const std::string& values,
                          const std::function<std::string(size_t)>& children = {}) {
  const size_t body = start + 25 + name.size() + values.size();
  const std::string nested = children ? children(body) + std::string(25, '\0') : "";
  const std::array<uint64_t, 3> header{body + nested.size(), 1, values.size()};
  return std::string(as_text(bytes_of(header))) + static_cast<char>(name.size()) +
         std::string(name) + values + nested;
}

/// Version 6's kind of model, which holds its own triangle.
std::string binary_fbx() {
  using namespace std::string_literals;
  const auto array = []<class T>(char type, const T& numbers) {
    const std::array<uint32_t, 3> header{static_cast<uint32_t>(numbers.size()), 0, sizeof(T)};
    return type + std::string(as_text(bytes_of(header))) + std::string(as_text(bytes_of(numbers)));
  };
  const auto mesh = [&](size_t at) {
    const std::string points = binary_record(
        at, "Vertices", array('d', std::array<double, 9>{0, 0, 0, 300, 0, 0, 0, 200, 0}));
    return points + binary_record(at + points.size(), "PolygonVertexIndex",
                                  array('i', std::array{0, 1, -3}));
  };
  const std::string header = "Kaydara FBX Binary  \0\x1A\0\x4C\x1D\0\0"s;
  return header + binary_record(header.size(), "Objects", "", [&](size_t at) {
           return binary_record(at, "Model", "S\x0B\0\0\0sail\0\1Model"s, mesh);
         });
}

class Fbx : public Loading {
 protected:
  Scene& at(std::optional<double> time = {}) {
    scene = load("a.fbx", file.text());
    if (!time) return scene;
    Player player;
    player.play(scene, scene.clips.ids().at(0));
    player.update(scene, *time);
    return scene;
  }

  glm::dvec3 place_of(std::string_view node, const glm::dvec3& point = {0, 0, 0}) const {
    return scene.nodes.world(find_node(scene, node)) * point;
  }

  FbxText file;
  Scene scene;
};

TEST_F(Fbx, KeepsItsUnitAndUpAxis) {
  file.mesh("sail");
  const std::string text =
      file.text("UpAxis=2 | FrontAxis=1 | FrontAxisSign=-1 | UnitScaleFactor=2.54");
  EXPECT_TRUE(is_near(bounds(load("a.fbx", text)).min, {0, 0, -0.0254}, 1e-6));
  EXPECT_TRUE(is_near(bounds(load("a.fbx", text, {.up = Axis::positive_y})).max,
                      {0.0254, 0.0254, 0}, 1e-6));
}

TEST_F(Fbx, ReadsTheBinaryEncoding) {
  scene = load("a.fbx", binary_fbx());
  EXPECT_TRUE(is_near(bounds(scene).max, {3, 2, 0}, 1e-6));
  EXPECT_TRUE(scene.nodes[find_node(scene, "sail")].mesh);
  EXPECT_THAT(refusal("a.fbx", binary_fbx().substr(0, 100)), HasSubstr("truncated"));
}

TEST_F(Fbx, FollowsTheWholeTransformChain) {
  file.model("order", "Lcl Rotation=90,90,0 | RotationOrder=3");
  file.model("pre", "PreRotation=0,0,90 | Lcl Rotation=90,0,0 | PostRotation=0,90,0");
  file.model("pivots",
             "Lcl Rotation=0,0,180 | RotationPivot=1,0,0 | RotationOffset=0,0,5 | "
             "Lcl Scaling=3,3,3 | ScalingPivot=0,1,0 | ScalingOffset=0,0,1");
  at();
  EXPECT_TRUE(is_near(place_of("order", {1, 0, 0}), {0, 1, 0}, 1e-6));  // About Y first, then X.
  EXPECT_TRUE(is_near(place_of("pre", {1, 0, 0}), {1, 0, 0}, 1e-6));
  EXPECT_TRUE(is_near(place_of("pivots"), {2, 2, 6}, 1e-5));
}

TEST_F(Fbx, HasThreeWaysToInheritScaleAlsoInMotion) {
  const int parent = file.model("parent", "Lcl Scaling=2,1,1");
  for (const int type : {0, 1, 2}) {
    file.model(std::to_string(type),
               fmt::format("InheritType={} | Lcl Translation=1,0,0 | Lcl Rotation=0,0,45", type),
               parent);
  }
  file.animate(file.layer(), parent, "Lcl Scaling", "d|X", 2, 4);
  for (const auto& [time, scale] : {std::pair(std::optional<double>(), 2.0), {0.5, 3.0}}) {
    at(time);
    const glm::dvec3 tip(std::numbers::sqrt2, 0, 0);
    EXPECT_TRUE(is_near(place_of("0", tip), {2 * scale, scale, 0}, 1e-3));
    EXPECT_TRUE(is_near(place_of("1", tip), {2 * scale, 1, 0}, 1e-3));
    EXPECT_TRUE(is_near(place_of("2", tip), {scale + 1, 1, 0}, 1e-3));
  }
}

TEST_F(Fbx, CurvesHoldEaseAndAddUpInLayers) {
  const int node = file.model("box");
  const int base = file.layer();
  file.animate(base, node, "Lcl Translation", "d|X", 0, 8, 0x408);  // Cubic, with flat ends.
  file.animate(base, node, "Lcl Translation", "d|Y", 1, 5, 0x2);
  file.animate(file.layer("Weight=50"), node, "Lcl Translation", "d|Z", 0, 16);
  at(0.25);
  EXPECT_TRUE(is_near(place_of("box"), {8 * (3.0 / 16 - 2.0 / 64), 1, 2}, 1e-3));
  at(0.99);
  EXPECT_NEAR(place_of("box").y, 1, 1e-6);
}

TEST_F(Fbx, ReadsTheTakesOfVersion6FromTheirStart) {
  scene = load("a.fbx", R"(; FBX 6.1.0 project file
    Objects: { Model: "Model::box", "Null" { } }
    Takes: { Take: "slide" { LocalTime: 46186158000,184744632000
      Model: "Model::box" { Channel: "Transform" { Channel: "T" { Channel: "X" {
        Key: 46186158000,0,U,s,100,100,a,0.5,0.5
          ,92372316000,100,L
        Post-Extrapolation: { Type: A } } } } } } })");
  Player player;
  player.play(scene, scene.clips.ids().at(0));
  EXPECT_NEAR(player.duration(), 3, 1e-6);
  player.update(scene, 2.5);
  EXPECT_NEAR(place_of("box").x, 2.5, 1e-3);
}

TEST_F(Fbx, HidesCoarserLevelsAndLetsAChildDeclineToBeHidden) {
  const int group = file.add("Model::LodGroup", "tree", "");
  file.mesh("level", "", group);
  file.mesh("level", "", group);
  const int hidden = file.mesh("hidden", "Visibility=0") - 1;
  file.mesh("heir", "", hidden);
  file.mesh("free", "Visibility Inheritance=0", hidden);
  EXPECT_EQ(triangle_count(at()), 2U);
  for (const auto& [name, is_shown] :
       {std::pair("level", true), {"level001", false}, {"heir", false}, {"free", true}}) {
    EXPECT_EQ(scene.nodes.shown(find_node(scene, name)), is_shown) << name;
  }
}

TEST_F(Fbx, ASkinBendsTheMeshWithItsGeometricTransform) {
  const int skin =
      file.add("Deformer::Skin", "", "", file.mesh("arm", "GeometricTranslation=0,0,1"));
  const int cluster = file.add("Deformer::Cluster", "",
                               "Indexes: *1 { a: 1 }\nWeights: *1 { a: 1 }\n"
                               "Transform: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,-1,0,0,1 }\n",
                               skin);
  file.connect(file.model("hand", "Lcl Translation=4,0,0"), cluster);
  EXPECT_TRUE(is_near(bounds(at()).max, {4, 1, 1}, 1e-5));
}

TEST_F(Fbx, AShapeKeyPassesThroughItsInBetweens) {
  const int shapes = file.add("Deformer::BlendShape", "", "", file.mesh("face"));
  const int key =
      file.add("Deformer::BlendShapeChannel", "",
               FbxText::properties("DeformPercent=10") + "FullWeights: *2 { a: 20,100 }\n", shapes);
  for (const char* offset : {"0,0,4", "0,0,8"})
    file.add("Geometry::Shape", "", fmt::format("Indexes: 0\nVertices: {}\n", offset), key);
  file.animate(file.layer(), key, "DeformPercent", "d|DeformPercent", 20, 100);
  EXPECT_NEAR(bounds(at()).max.z, 2, 1e-5);
  EXPECT_NEAR(bounds(at(0.5)).max.z, 6, 1e-3);
}

TEST_F(Fbx, CamerasLookAlongXOrAtTheirTargetAndLightsShineDown) {
  file.add("NodeAttribute::Camera", "",
           FbxText::properties("ApertureMode=3 | FocalLength=25.4 | FilmHeight=2"),
           file.model("free"));
  const int aimed = file.model("aimed");
  file.add("NodeAttribute::Camera", "", "", aimed);
  file.connect(file.model("target", "Lcl Translation=0,0,9"), aimed, "LookAtProperty");
  file.add("NodeAttribute::Light", "",
           FbxText::properties("LightType=2 | OuterAngle=90 | Intensity=50"), file.model("lamp"));
  const std::vector<CameraId> cameras = at().cameras.ids();
  EXPECT_TRUE(is_near(view_through(scene, cameras.at(0)).forward(), {1, 0, 0}, 1e-5));
  EXPECT_TRUE(is_near(view_through(scene, cameras.at(1)).forward(), {0, 0, 1}, 1e-5));
  EXPECT_FLOAT_EQ(scene.cameras[cameras[0]].vertical_angle, std::numbers::pi / 2);
  const NodeId lamp = find_nodes(scene, "lamp").back();
  EXPECT_TRUE(is_near(scene.nodes.world(lamp) * glm::dvec3(0, 0, -1), {0, -1, 0}, 1e-5));
  EXPECT_FLOAT_EQ(scene.lights[scene.nodes[lamp].light].outer_cone_angle, std::numbers::pi / 4);
  EXPECT_FLOAT_EQ(scene.lights[scene.nodes[lamp].light].intensity, 0.5);
}

TEST_F(Fbx, PhysicalShadersKeepTheirLobes) {
  file.add("Material::", "",
           FbxText::properties(
               "3dsMax|Parameters|base_color=1,0.5,0 | 3dsMax|Parameters|base_weight=0.5 | "
               "3dsMax|Parameters|roughness=0.75 | 3dsMax|Parameters|roughness_inv=1 | "
               "3dsMax|Parameters|metalness=0.125 | 3dsMax|Parameters|coating=1"),
           file.mesh("ball") - 1);
  const Material& material = first_material(at());
  EXPECT_EQ(material.base_color, glm::vec4(0.5, 0.25, 0, 1));
  EXPECT_THAT((std::array{material.roughness, material.metallic, material.clearcoat.strength}),
              ElementsAre(FloatNear(0.25, 1e-6), 0.125, 1));
}

TEST_F(Fbx, AnEmbeddedTextureReadsTheSetOfCoordinatesThatItNames) {
  const auto set = [](const char* name, const char* uv) {
    return fmt::format("LayerElementUV: 0 {{ Name: \"{}\"\nUV: {}\n}}\n", name, uv);
  };
  const int model = file.model("sign");
  file.add("Geometry::Mesh", "",
           std::string(FbxText::triangle) + set("a", "0,0") + set("b", "0.5,1"), model);
  const int texture =
      file.add("Texture::", "", FbxText::properties("UVSet=\"b\"") + "FileName: \"t.png\"\n",
               file.add("Material::", "", "", model), "DiffuseColor");
  const std::string picture = absl::Base64Escape(png_file());
  file.add("Video::Clip", "",
           fmt::format("Filename: \"t.png\"\nContent: ,\n\"{}\",\n\"{}\"\n", picture.substr(0, 7),
                       picture.substr(7)),
           texture);
  const TextureMap& map = first_material(at()).base_color_map;
  EXPECT_EQ(as_text(scene.textures[map.texture].file), png_file());
  EXPECT_EQ(first_primitive(scene).uvs.at(map.uv_set)[0], glm::vec2(0.5, 0));
}

TEST_F(Fbx, DamageEndsInAMessage) {
  const int first = file.model("egg");
  const int geometry = file.mesh("hen", "InheritType=2", first);
  file.animate(file.layer(), first, "Lcl Scaling", "d|X", 2, 4, 0x108);
  file.add("Deformer::Cluster", "", "Indexes: 1\nWeights: 1\n",
           file.add("Deformer::Skin", "", "", geometry));
  expect_damage_is_survived("a.fbx", file.text());
  expect_damage_is_survived("a.fbx", binary_fbx());
  file.connect(first, geometry - 1);
  EXPECT_THAT(refusal("a.fbx", file.text()), HasSubstr("its own ancestor"));
  EXPECT_THAT(refusal("a.fbx", "; FBX 5.8.0 project file\nModel: \"a\" { }"),
              HasSubstr("older than version 6"));
}

}  // namespace
}  // namespace diorama::test
