#include <gmock/gmock.h>

#include "plan/frame/lasting.hpp"
#include "plan/planner.hpp"
#include "support/shapes.hpp"

namespace diorama::render {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Keeps nothing.
class NoStorage final : public GeometryStorage, public MipStorage {
 public:
  void store(std::span<PreparedGeometry> items, const ProgressCallback& /*progress*/) override {
    for (PreparedGeometry& item : items) item.geometry->stored = std::make_unique<StoredGeometry>();
  }
  std::unique_ptr<StoredGeometry> reserve_pose(const Geometry& /*at_rest*/) override {
    return std::make_unique<StoredGeometry>();
  }
  std::unique_ptr<StoredMips> make_mips(const TextureRecipe& /*recipe*/) override {
    return std::make_unique<NoMips>();
  }

 private:
  struct NoMips final : StoredMips {
    void hold(const MipShape& /*shape*/, uint32_t /*first*/,
              std::span<const Image> /*added*/) override {}
    uint32_t entry(const Sampler& /*sampler*/, float /*anisotropy*/) override { return 0; }
  };
};

/// Eight rings in a row along X, three apart.
class PlanTest : public testing::Test {
 protected:
  PlanTest() {
    Primitive ring = test::bumpy_ring(8, 6);
    const Image texels{64, 64, PixelFormat::rgba8, std::vector<std::byte>(size_t{64} * 64 * 4)};
    ring.material = material =
        scene.materials.add({.base_color_map = {scene.textures.add({.levels = {texels}})}});
    const MeshId mesh = scene.meshes.add({"ring", {ring}});
    for (int i = 0; i < 8; ++i)
      rings.push_back(scene.nodes.add({.mesh = mesh}, {.translation = {3 * i, 0, 0}}));
  }

  Plan draw() {
    const Shot ready = planner.prepare(scene, shot);
    Plan plan = planner.plan(ready);
    planner.keep(ready, plan);
    return plan;
  }

  /// The names of the revisions that differ from the last call's.
  std::vector<std::string> changes() {
    const Revisions now = draw().revisions;
    const Revisions before = std::exchange(seen, now);
    std::vector<std::string> names;
    for (const auto& [name, field] :
         {std::pair("layout", &Revisions::layout), std::pair("geometry", &Revisions::geometry),
          std::pair("transforms", &Revisions::transforms),
          std::pair("materials", &Revisions::materials),
          std::pair("textures", &Revisions::textures), std::pair("lights", &Revisions::lights),
          std::pair("environment", &Revisions::environment)}) {
      if (now.*field != before.*field) names.emplace_back(name);
    }
    return names;
  }

  NoStorage storage;
  Planner planner{
      {.name = "nothing", .largest_side = 4096, .traces_rays = true, .texture_memory = 1 << 30},
      storage,
      storage,
      default_cache_folder()};
  Scene scene;
  Shot shot{.width = 320, .height = 180, .view = look_at({10, 5, 30}, {10, 0, 0})};
  MaterialId material;
  std::vector<NodeId> rings;
  Revisions seen;
};

TEST_F(PlanTest, EachEditRaisesOnlyItsOwnRevisions) {
  const NodeId empty = scene.nodes.add({});
  changes();
  EXPECT_THAT(changes(), IsEmpty());
  scene.nodes.set_local(empty, {.translation = {1, 0, 0}});
  EXPECT_THAT(changes(), IsEmpty());
  scene.nodes.set_local(rings[0], {.translation = {0, 1, 0}});
  EXPECT_THAT(changes(), ElementsAre("transforms"));
  scene.nodes.set_visible(rings[1], false);
  EXPECT_THAT(changes(), ElementsAre("geometry"));
  scene.materials.edit(material).roughness = 0.5F;
  EXPECT_THAT(changes(), ElementsAre("materials", "textures"));
  scene.nodes.edit(empty).light = scene.lights.add({});
  EXPECT_THAT(changes(), ElementsAre("lights"));
  shot.environment = {2, 1, PixelFormat::rgba8, std::vector<std::byte>(8)};
  EXPECT_THAT(changes(), ElementsAre("environment"));
  scene = {};
  EXPECT_THAT(changes(), testing::Contains("layout"));
}

TEST_F(PlanTest, AMipThatArrivesChangesNoSurface) {
  changes();
  planner.demand_textures({}, 1000);
  EXPECT_TRUE(planner.load_textures(scene, planner.prepare(scene, shot)));
  EXPECT_THAT(changes(), ElementsAre("textures"));
}

TEST_F(PlanTest, AChangeCountsOnlyInViewsThatHoldIt) {
  const Revision before = draw().revisions.latest();
  scene.nodes.set_local(rings[7], {.translation = {21, 1, 0}});
  const Plan plan = draw();
  const auto over = [&](double x) {
    return place_view(look_at({x, 0, 5}, {x, 0, 0}), {8, 8}, plan.bounds).data.frustum;
  };
  EXPECT_TRUE(plan.scene.has_changed_within(over(21), before));
  EXPECT_FALSE(plan.scene.has_changed_within(over(0), before));
  EXPECT_FALSE(plan.scene.has_changed_within(over(21), plan.revisions.latest()));

  // Once the log has forgotten a change, it may have been anywhere.
  for (int i = 0; i < 100; ++i) {
    scene.nodes.set_local(rings[7], {.translation = {21, 0.01 * i, 0}});
    draw();
  }
  EXPECT_TRUE(plan.scene.has_changed_within(over(0), before));
}

TEST_F(PlanTest, BoundsOnlyGrowUntilACut) {
  const double ground = draw().ground_height;
  shot.time_step = 0.1;
  scene.nodes.set_local(rings[0], {.translation = {0, -5, 0}});
  EXPECT_NEAR(draw().ground_height, ground - 5, 1e-3);
  scene.nodes.set_local(rings[0], {});
  EXPECT_NEAR(draw().ground_height, ground - 5, 1e-3);
  shot.time_step.reset();
  EXPECT_EQ(draw().ground_height, ground);
}

TEST_F(PlanTest, EachPresetGetsItsTechniqueAndOnlyTheEffectsThatThatNeeds) {
  const auto with = [&](Quality quality) {
    shot.options = preset(quality);
    shot.options.sun.intensity = 3;
    const Plan plan = draw();
    return std::tuple(plan.technique, !plan.light.shadow_views.empty(), plan.occlusion.has_value(),
                      plan.guide_view.has_value());
  };
  EXPECT_EQ(with(Quality::standard), std::tuple(Technique::raster, true, true, false));
  EXPECT_EQ(with(Quality::preview), std::tuple(Technique::raster, false, false, false));
  EXPECT_EQ(with(Quality::high), std::tuple(Technique::hybrid, false, false, true));
  EXPECT_EQ(with(Quality::traced), std::tuple(Technique::paths, false, false, false));
}

TEST_F(PlanTest, APointLightGetsSixShadowViewsAfterThoseOfTheSun) {
  scene.nodes.add({.light = scene.lights.add({})}, {.translation = {10, 3, 0}});
  shot.options.sun.intensity = 1;
  const LightPlan light = draw().light;
  ASSERT_EQ(light.all.size(), 2);
  const auto& [lamp, sun] = std::tie(light.all[0], light.all[1]);
  EXPECT_EQ(lamp.position, glm::vec4(0, -2, -30, 1));
  EXPECT_EQ(std::pair(lamp.first_shadow, lamp.shadow_count), std::pair(sun.shadow_count, 6U));
  EXPECT_EQ(light.shadow_views.size(), sun.shadow_count + 6);
}

TEST_F(PlanTest, TheHistoryAddsWhileStillFollowsChangesAndStartsAtACut) {
  shot.options.antialiasing.temporal = true;
  shot.time_step = 0.1;
  EXPECT_EQ(draw().sample.mode, history_start);
  EXPECT_EQ(draw().sample.mode, history_add);
  shot.fog_volumes.emplace_back();
  EXPECT_EQ(draw().sample.mode, history_follow);
  scene.nodes.set_local(rings[0], {.translation = {0, 1, 0}});
  EXPECT_EQ(draw().sample.mode, history_follow);
  EXPECT_EQ(draw().sample.count, 5);
  shot.time_step.reset();
  EXPECT_EQ(draw().sample.mode, history_start);
}

TEST_F(PlanTest, PathsOutlastToneMappingButNoChangeOfLight) {
  shot.options = preset(Quality::traced);
  shot.options.antialiasing.temporal = true;
  shot.time_step = 0.1;
  draw();
  shot.options.tone.exposure = 1;
  EXPECT_EQ(draw().sample.count, 2);
  shot.options.environment.rotation = 10;
  EXPECT_EQ(draw().sample.count, 1);
}

TEST_F(PlanTest, AFrameIsPlannedTheSameUntilItIsKept) {
  shot.options.antialiasing.samples = 4;
  draw();
  const Shot ready = planner.prepare(scene, shot);
  const TemporalSample first = planner.plan(ready, 1).sample;
  const Plan again = planner.plan(ready, 1);
  EXPECT_EQ(std::pair(first.frame, first.jitter),
            std::pair(again.sample.frame, again.sample.jitter));
  planner.keep(ready, again);
  EXPECT_EQ(planner.plan(ready, 2).sample.frame, first.frame + 1);
  EXPECT_NE(planner.plan(ready, 2).sample.jitter, first.jitter);
}

TEST_F(PlanTest, ErrorsSayWhoseFaultTheyAre) {
  const auto kind = [&](const Shot& wrong) -> std::optional<ErrorKind> {
    try {
      planner.plan(planner.prepare(scene, wrong));
    } catch (const Error& error) {
      return error.kind();
    }
    return std::nullopt;
  };
  EXPECT_EQ(kind({.width = 0}), ErrorKind::usage);
  EXPECT_EQ(kind({.view = View{.camera = {.vertical_angle = 4}}}), ErrorKind::usage);
  EXPECT_EQ(kind({.width = 5000}), ErrorKind::unsupported);
  EXPECT_EQ(kind({.options = {.wireframe = {WireframeMode::only}}}), ErrorKind::unsupported);
  scene.nodes.add(
      {.mesh = scene.meshes.add({"", {{.positions = {{0, 0, 0}}, .indices = {0, 1, 2}}}})});
  EXPECT_EQ(kind({}), ErrorKind::bad_input);
}

TEST(Options, MetallicAndMetalnessNameOneView) {
  for (const char* name : {"metallic", "metalness"}) {
    Options options;
    set_option(options, "debug.view", name);
    EXPECT_EQ(options.debug.view, DebugView::metallic);
    EXPECT_EQ(options.debug.view, DebugView::metalness);
  }
}

TEST(Lasting, StateThatAFrameDoesNotAskForIsDropped) {
  Lasting lasting;
  lasting.get<int>() = 7;
  lasting.end_frame();
  EXPECT_EQ(lasting.get<int>(), 7);
  lasting.end_frame();
  lasting.end_frame();
  EXPECT_EQ(lasting.get<int>(), 0);
}

TEST(Lasting, AFrameSeesOnlyWhatItsPredecessorWrote) {
  PingPong<int> states;
  states.of(1) = 10;
  states.of(2) = 20;
  EXPECT_THAT(states.before(2), testing::Pointee(10));
  EXPECT_THAT(states.before(3), testing::Pointee(20));
  EXPECT_EQ(states.before(4), nullptr);
}

}  // namespace
}  // namespace diorama::render
