#include <random>

#include "diorama/demo.hpp"
#include "fixture.hpp"
#include "support/files.hpp"

namespace diorama::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// Makes random edits of every kind that the device's copy of a scene must follow.
class RandomEditor {
 public:
  explicit RandomEditor(Scene& scene) : scene_(scene) {}

  void edit() {
    switch (random_() % 4) {
      case 0: return edit_table(scene_.textures, [&] { return texture(); });
      case 1: return edit_table(scene_.materials, [&] { return material(); });
      case 2: return edit_table(scene_.meshes, [&] { return mesh(); });
      default: return edit_nodes();
    }
  }

 private:
  float number() { return std::uniform_real_distribution<float>(-1, 1)(random_); }
  template <class Rows>
  auto pick(const Rows& rows) {
    return rows.id_at(random_() % (rows.slot_count() + 1));
  }
  template <class Row, class Make>
  void edit_table(Table<Row>& table, const Make& make) {
    const Id<Row> id = pick(table);
    if (!id) {
      table.add(make());
    } else if (random_() % 4 == 0) {
      table.erase(id);
    } else {
      table.edit(id) = make();
    }
  }

  Texture texture() { return {.levels = {image_of(1, {{random_(), random_(), random_(), 255}})}}; }
  Material material() {
    Material material =
        unlit({std::abs(number()), 1, std::abs(number()), random_() % 4 == 0 ? 0.5 : 1});
    material.base_color_map.texture = pick(scene_.textures);
    return material;
  }
  Mesh mesh() {
    Mesh mesh{"", std::vector(random_() % 3, square())};
    for (Primitive& primitive : mesh.primitives) {
      primitive.material = pick(scene_.materials);
      const float z = number();
      primitive.positions = {
          {-0.3, -0.3, z}, {0.3, number() / 4, z}, {0.3, 0.3, z}, {-0.3, 0.3, z}};
    }
    return mesh;
  }
  void edit_nodes() {
    const NodeId node = pick(scene_.nodes);
    const Transform local{.translation = {number() / 2, number() / 2, number() / 4},
                          .scale = {random_() % 5 == 0 ? -1 : 1, 1, 1}};
    switch (node ? random_() % 8 : 7) {
      case 0: return scene_.nodes.erase_subtrees({&node, 1});
      case 1: return scene_.nodes.set_visible(node, random_() % 3 != 0);
      case 2: scene_.nodes.edit(node).mesh = pick(scene_.meshes); return;
      case 3: return scene_.nodes.reparent(node, {});
      case 4:
      case 5: return scene_.nodes.set_local(node, local);
      default: scene_.nodes.add({.mesh = pick(scene_.meshes)}, local, node);
    }
  }

  Scene& scene_;
  std::mt19937 random_{2};
};

TEST_F(RenderTest, AnEditedSceneLooksAsItDoesToARendererThatNeverSawItBefore) {
  Renderer other(tested_device());
  RandomEditor editor(scene);
  // With this crowd out of sight, most edits are too small to make the renderer start afresh.
  Mesh crowd{"", std::vector(100, square())};
  for (Primitive& one : crowd.primitives) one.positions = std::vector<glm::vec3>(4, {99, 0, 0});
  int pictures_with_objects = 0;
  for (int round = 0; round < 150; ++round) {
    for (int i = 0; i <= round % 7; ++i) editor.edit();
    if (round % 30 == 0) scene.nodes.add({.mesh = scene.meshes.add(crowd)});
    other.render(Scene(), shot);
    ASSERT_TRUE(render().image == other.render(scene, shot).image) << "round " << round;
    pictures_with_objects += picture.stats.objects_visible > 0 ? 1 : 0;
  }
  EXPECT_GT(pictures_with_objects, 75);
}

TEST_F(RenderTest, UploadsOnlyWhatChanged) {
  SKIP_ON_THE_NATIVE_DEVICE("copy of the scene");
  const NodeId first =
      add(unit_sphere(), {.base_color_map = add_map(image_of(64, std::vector<glm::u8vec4>(4096)))});
  for (int i = 0; i < 5000; ++i) scene.nodes.add(scene.nodes[first], {{100, 0, i}});
  EXPECT_GT(render().stats.bytes_uploaded, 500'000U);
  EXPECT_EQ(render().stats.bytes_uploaded, 0U);

  scene.nodes.set_local(first, {{0.5, 0, 0}});
  EXPECT_THAT(render().stats.bytes_uploaded, AllOf(testing::Gt(0U), testing::Lt(1000U)));
  scene.materials.edit(scene.materials.ids()[0]).roughness = 0.5F;
  EXPECT_THAT(render().stats.bytes_uploaded, AllOf(testing::Gt(0U), testing::Lt(1000U)));

  scene.nodes.add(scene.nodes[first], {.scale = {-1, 1, 1}});
  EXPECT_THAT(render().stats.bytes_uploaded, AllOf(testing::Gt(0U), testing::Lt(1000U)));
  scene.nodes.erase_subtrees({&first, 1});
  EXPECT_THAT(render().stats.bytes_uploaded, AllOf(testing::Gt(0U), testing::Lt(1000U)));
  EXPECT_EQ(picture.stats.objects, 5001U);
}

TEST_F(RenderTest, DeviceMemoryStaysFlatOverManyScenes) {
  uint8_t shade = 0;
  const auto memory_after_a_new_scene = [&] {
    scene = {};
    add(unit_sphere(), {.base_color_map = add_map(
                            image_of(64, std::vector<glm::u8vec4>(4096, glm::u8vec4(++shade))))});
    return render().stats.device_memory;
  };
  for (int i = 0; i < 3; ++i) memory_after_a_new_scene();
  const uint64_t settled = memory_after_a_new_scene();
  for (int i = 0; i < 20; ++i) EXPECT_EQ(memory_after_a_new_scene(), settled);
}

TEST_F(RenderTest, SubmittedPicturesComeBackInOrderAsTheSceneThenWas) {
  add(square(), unlit({0, 0, 0, 1}));
  for (int i = 0; i < 5; ++i) {
    scene.materials.edit(scene.materials.ids()[0]).base_color.r = static_cast<float>(i);
    renderer.submit(scene, shot);
  }
  for (int i = 0; i < 5; ++i) EXPECT_EQ(renderer.collect().image.pixel(9, 9).r, i);
  EXPECT_THROW(renderer.collect(), Error);
}

TEST_F(RenderTest, ABadMeshIsRefusedByNameAndTheRendererCarriesOn) {
  Primitive broken = square();
  broken.indices = {0, 1, 4};
  add(broken, unlit({0, 1, 0, 1}));
  EXPECT_EQ(error_of([&] { render(); }), "mesh 'mesh': index 4 is out of range for 4 vertices");
  scene.meshes.edit(scene.meshes.ids()[0]).primitives[0].indices = square().indices;
  render();
  EXPECT_EQ(at(0, 0).g, 1);
}

TEST_F(RenderTest, ADamagedTextureIsAWarningAndANeutralSurface) {
  shot.environment = uniform_environment(0);
  const TextureId damaged =
      scene.textures.add({.origin = "glow.png", .file = std::vector<std::byte>(40)});
  add(square(), {.emissive = {1, 1, 1}, .emissive_map = {damaged}});
  EXPECT_THAT(render().warnings, ElementsAre(HasSubstr("glow.png")));
  EXPECT_EQ(at(0, 0), glm::vec4(0, 0, 0, 1));
}

TEST_F(RenderTest, ImpossibleShotsAreRefused) {
  const auto refusal = [&](const auto& change) {
    Shot changed = shot;
    change(changed);
    return error_of([&] { renderer.render(scene, changed); });
  };
  EXPECT_THAT(refusal([](Shot& s) { s.width = 0; }), HasSubstr("0x65"));
  EXPECT_THAT(refusal([](Shot& s) { s.height = 1'000'000; }), HasSubstr("65x1000000"));
  EXPECT_THAT(refusal([](Shot& s) { s.options.points.size = -1; }), HasSubstr("points.size"));
  EXPECT_THAT(refusal([](Shot& s) { s.view->camera = {.vertical_angle = 4}; }), HasSubstr("angle"));
  EXPECT_THAT(refusal([](Shot& s) { s.view->position.x = NAN; }), HasSubstr("not finite"));
  EXPECT_THAT(refusal([](Shot& s) { s.environment = {9, 9, PixelFormat::rgba8, {std::byte()}}; }),
              HasSubstr("environment"));
  EXPECT_EQ(refusal([](Shot&) {}), "no error");
}

TEST(Renderer, FiltersAnEnvironmentOnceAndAgainIfItsCacheIsDamaged) {
  const ScratchFolder cache;
  const Scene scene = demo_scene();
  Image first;
  const auto filters = [&] {
    bool filtered = false;
    const Shot shot{.width = 64,
                    .height = 36,
                    .environment = uniform_environment(1),
                    .progress = [&](const Progress& progress) {
                      filtered |= progress.stage == "filtering the environment";
                    }};
    const Image image =
        Renderer({.validate = true, .cache_folder = cache.path()}).render(scene, shot).image;
    if (first.pixels.empty()) first = image;
    EXPECT_TRUE(image == first);
    return filtered;
  };
  EXPECT_TRUE(filters());
  EXPECT_FALSE(filters());
  for (const char* folder : {"environments", "pipelines"}) {
    ASSERT_FALSE(std::filesystem::is_empty(cache / folder));
    std::filesystem::resize_file(*std::filesystem::directory_iterator(cache / folder), 20);
  }
  EXPECT_TRUE(filters());
}

TEST(Options, EveryValueSurvivesTheTripThroughText) {
  Options options = preset(Quality::preview);
  options.tone = {ToneMapping::agx, 0.1F};
  Options copy;
  for (const OptionInfo& option : option_table()) {
    set_option(copy, option.name, get_option(options, option.name));
  }
  EXPECT_FALSE(copy.antialiasing.msaa);
  EXPECT_EQ(copy.tone.mapping, ToneMapping::agx);
  EXPECT_EQ(copy.tone.exposure, 0.1F);
  EXPECT_TRUE(std::ranges::is_sorted(option_table(), {}, &OptionInfo::name));
}

TEST(Options, RefusalsSayWhatWouldBeRightAndChangeNothing) {
  Options options;
  const auto refusal = [&](const char* name, const char* value) {
    return error_of([&] { set_option(options, name, value); });
  };
  EXPECT_EQ(refusal("culling.mode", "fast"),
            "culling.mode must be one of none, cpu, gpu, not 'fast'");
  EXPECT_THAT(refusal("tone.exposure", "nan"), HasSubstr("a number from -24 to 24"));
  EXPECT_THAT(refusal("background.color", "255,0,0"), HasSubstr("R,G,B, each from 0 to 1"));
  EXPECT_THAT(refusal("tone.maping", "aces"), HasSubstr("tone.mapping"));
  EXPECT_EQ(options.background.color, Options().background.color);
}

TEST_F(RenderTest, ASteadyPictureCreatesNoBufferOrImage) {
  SKIP_ON_THE_NATIVE_DEVICE("buffers or images");
  add(unit_sphere(), {});
  scene.nodes.add({.light = scene.lights.add({})}, {{2, 2, 2}});
  shot.with_data = true;
  for (const Quality quality :
       {Quality::preview, Quality::standard, Quality::high, Quality::traced}) {
    shot.options = preset(quality);
    shot.options.trace.samples = 5;
    shot.options.antialiasing.samples = std::min(shot.options.antialiasing.samples, 5);
    EXPECT_GT(render().stats.resources_created, 0U);
    render();
    EXPECT_EQ(render().stats.resources_created, 0U) << quality_names[static_cast<size_t>(quality)];
  }
}

}  // namespace
}  // namespace diorama::test
