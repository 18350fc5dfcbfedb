#include "diorama/save.hpp"
#include "gltf_builder.hpp"
#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Adds an animation of one channel with two keys.
void animate(GltfBuilder& gltf, const std::string& target, const std::vector<float>& values,
             size_t components, const std::vector<float>& times = {0, 2}) {
  const size_t input = gltf.add_floats(times, 1);
  const size_t output = gltf.add_floats(values, components);
  gltf.add("animations", "'samplers':[{'input':" + std::to_string(input) +
                             ",'output':" + std::to_string(output) +
                             "}],'channels':[{'sampler':0,'target':{" + target + "}}]");
}

std::string pointer_to(const std::string& path) {
  return "'path':'pointer','extensions':{'KHR_animation_pointer':{'pointer':'" + path + "'}}";
}

void play_all(Scene& scene, double time) {
  for (const ClipId clip : scene.clips.ids()) apply_clip(scene, clip, time);
}

Scene saved_and_loaded(const Scene& scene, const char* name) {
  const ScratchFolder folder;
  save_scene(scene, folder / name);
  Scene loaded = load_scene(folder / name);
  EXPECT_THAT(loaded.source.warnings, IsEmpty());
  return loaded;
}

TEST(GltfAnimation, PointersReachMaterialsLightsCamerasAndVisibilityAndAreSaved) {
  GltfBuilder gltf;
  gltf.add_texture();
  gltf.add("materials", "'emissiveTexture':{'index':0}");
  gltf.add("cameras",
           "'type':'orthographic','orthographic':{'xmag':1,'ymag':1,'znear':0,'zfar':9}");
  gltf.set("extensions", "{'KHR_lights_punctual':{'lights':[{'type':'point'}]}}");
  gltf.add("nodes", "'camera':0,'extensions':{'KHR_lights_punctual':{'light':0}}");
  animate(gltf, pointer_to("/materials/0/pbrMetallicRoughness/baseColorFactor"),
          {0, 0, 0, 0, 1, 1, 0, 1}, 4);
  animate(gltf, pointer_to("/materials/0/extensions/KHR_materials_clearcoat/clearcoatFactor"),
          {0, 1}, 1);
  animate(gltf, pointer_to("/materials/0/emissiveTexture/extensions/KHR_texture_transform/offset"),
          {0, 0, 2, 4}, 2);
  animate(gltf, pointer_to("/extensions/KHR_lights_punctual/lights/0/intensity"), {2, 6}, 1);
  animate(gltf, pointer_to("/cameras/0/orthographic/ymag"), {1, 5}, 1);
  animate(gltf, pointer_to("/nodes/0/extensions/KHR_node_visibility/visible"), {0, 0}, 1);
  const Scene source = gltf.load();
  EXPECT_THAT(source.source.warnings, IsEmpty());
  for (Scene scene :
       {source, saved_and_loaded(source, "a.glb"), saved_and_loaded(source, "a.dio")}) {
    play_all(scene, 1);
    const Material& material = scene.materials[scene.materials.id_at(0)];
    EXPECT_EQ(material.base_color, glm::vec4(0.5, 0.5, 0, 0.5));
    EXPECT_EQ(material.clearcoat.strength, 0.5);
    EXPECT_EQ(material.emissive_map.transform.offset, glm::vec2(1, 2));
    EXPECT_EQ(scene.lights[scene.lights.id_at(0)].intensity, 4);
    EXPECT_EQ(scene.cameras[scene.cameras.id_at(0)].height, 6);
    EXPECT_FALSE(scene.nodes.visible(scene.nodes.id_at(0)));
  }
}

TEST(GltfAnimation, UnsortedTimesAreSorted) {
  GltfBuilder gltf;
  gltf.add("nodes", "");
  animate(gltf, "'node':0,'path':'translation'", {4, 0, 0, 0, 0, 0}, 3, {2, 0});
  Scene scene = gltf.load();
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("out of order")));
  play_all(scene, 0.5);
  EXPECT_EQ(scene.nodes.local(scene.nodes.id_at(0)).translation.x, 1);
}

TEST(GltfAnimation, ADamagedChannelIsLeftOutWithAWarning) {
  struct Case {
    std::string target;
    std::vector<float> values;
    std::vector<float> times{0, 2};
  };
  const std::vector<float> good(6, 2);
  for (const Case& one :
       {Case{"'node':7,'path':'scale'", good}, Case{"'node':0,'path':'smell'", good},
        Case{pointer_to("/materials/3/emissiveFactor"), good}, Case{pointer_to("/nodes/0"), good},
        Case{"'node':0,'path':'scale'", {2, 2, 2}},
        Case{"'node':0,'path':'scale'", good, {0, 1, 2}}}) {
    GltfBuilder gltf;
    gltf.add("nodes", "");
    animate(gltf, one.target, one.values, 3, one.times);
    Scene scene = gltf.load();
    EXPECT_THAT(scene.source.warnings, testing::Contains(HasSubstr("leaving out"))) << one.target;
    play_all(scene, 1);
    EXPECT_EQ(scene.nodes.local(scene.nodes.id_at(0)), Transform());
  }
}

TEST(GltfAnimation, VerticesWithAJointOutOfRangeOrNoWeightFollowTheirNode) {
  GltfBuilder gltf;
  gltf.add_numbered_positions(3);
  gltf.add_floats({0.2F, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0}, 4);
  gltf.add_view(std::vector<uint8_t>{0, 0, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0});
  gltf.add("accessors", "'bufferView':2,'count':3,'type':'VEC4','componentType':5121");
  gltf.add_primitive("'attributes':{'POSITION':0,'WEIGHTS_0':1,'JOINTS_0':2}");
  gltf.add("skins", "'joints':[1]");
  gltf.add("nodes", "'mesh':0,'skin':0,'translation':[0,0,5]");
  gltf.add("nodes", "'translation':[0,3,0]");
  const Scene scene = gltf.load();
  EXPECT_THAT(scene.source.warnings, ElementsAre(HasSubstr("no weight"), HasSubstr("joint 200")));
  EXPECT_EQ(bounds(scene), (Box{{0, 0, 0}, {2, 3, 5}}));
  EXPECT_EQ(bounds(saved_and_loaded(scene, "a.glb")), (Box{{0, 3, 0}, {2, 3, 0}}));
}

TEST(SavedAnimation, SkinsMorphsAndClipsGiveTheSamePoses) {
  Scene scene;
  const Limb limb(scene, 3);
  Primitive& tube = scene.meshes.edit(limb.mesh).primitives[0];
  tube.targets = {{.positions = tube.normals}};
  scene.clips.add({"wave",
                   {{limb.joints[1],
                     Property::rotation,
                     0,
                     Interpolation::linear,
                     {0, 2},
                     {0, 0, 0, 1, 0, 0, 1, 0}},
                    {limb.node,
                     Property::weights,
                     0,
                     Interpolation::cubic_spline,
                     {0, 2},
                     {0, 0, 1, 0, 1, 0}}}});
  for (const char* name : {"a.gltf", "a.dio"}) {
    Scene loaded = saved_and_loaded(scene, name);
    EXPECT_EQ(loaded.clips[loaded.clips.id_at(0)].name, "wave");
    for (const double time : {0.3, 1.5}) {
      Scene expected = scene;
      play_all(expected, time);
      play_all(loaded, time);
      EXPECT_TRUE(is_near(bounds(loaded).min, bounds(expected).min, 1e-5));
      EXPECT_TRUE(is_near(bounds(loaded).max, bounds(expected).max, 1e-5));
    }
  }
}

TEST(SavedAnimation, SpritesAreBakedAndGltfSaysThatItLacksThem) {
  Scene scene{.time = 1.5};
  const Image page{1, 1, PixelFormat::rgba8, std::vector<std::byte>(4)};
  const FlipbookId book = add_flipbook(scene, {"fire", {}, {2, 3}, 5, 12, true}, {&page, 1});
  const SpriteId sprite = scene.sprites.add(
      {book, scene.nodes.add({}), {1, 2, 3}, {4, 5}, {6, 7, 8, 1}, 1, 9, 0.25, 0.5});
  const Scene loaded = saved_and_loaded(scene, "a.dio");
  EXPECT_EQ(loaded.time, 1.5);
  EXPECT_EQ(loaded.flipbooks[book], scene.flipbooks[book]);
  EXPECT_EQ(loaded.sprites[sprite], scene.sprites[sprite]);
  const ScratchFolder folder;
  EXPECT_THAT(save_scene(scene, folder / "a.glb"), ElementsAre(HasSubstr("sprite")));
}

TEST(ImportedAnimation, AnMd5MeshPlaysTheClipBesideIt) {
  const ScratchFolder folder;
  folder.write("a.md5anim", R"(MD5Version 10
commandline ""
numFrames 2
numJoints 1
frameRate 2
numAnimatedComponents 1
hierarchy {
"root" -1 1 0
}
baseframe {
( 0 0 0 ) ( 0 0 0 )
}
frame 0 {
0
}
frame 1 {
8
}
)");
  Scene scene = load_scene(folder.write("a.md5mesh", R"(MD5Version 10
commandline ""
numJoints 1
numMeshes 1
joints {
"root" -1 ( 0 0 0 ) ( 0 0 0 )
}
mesh {
numverts 3
vert 0 ( 0 0 ) 0 1
vert 1 ( 0 0 ) 1 1
vert 2 ( 0 0 ) 2 1
numtris 1
tri 0 0 1 2
numweights 3
weight 0 0 1 ( 0 0 0 )
weight 1 0 1 ( 1 0 0 )
weight 2 0 1 ( 0 0 1 )
}
)"));
  ASSERT_EQ(scene.clips.size(), 1U);
  play_all(scene, 0.25);
  EXPECT_TRUE(is_near(bounds(scene).max, {5, 1, 0}, 1e-5));
}

}  // namespace
}  // namespace diorama::test
