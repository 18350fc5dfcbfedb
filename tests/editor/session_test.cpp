#include "session/session.hpp"

#include <cstdlib>

#include "diorama/save.hpp"
#include "model/edits.hpp"
#include "session/recent_files.hpp"
#include "session/render_command.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/shapes.hpp"

namespace diorama::editor {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Sessions : public testing::Test {
 protected:
  Sessions() {
    setenv("XDG_STATE_HOME", folder.path().c_str(), 1);
    Primitive ring = test::bumpy_ring(40, 20);
    const TextureId dot =
        source.textures.add(read_texture(test::source_folder() / "tests/data/dot.png"));
    ring.material = source.materials.add({.metallic = 0, .base_color_map = {dot}});
    source.nodes.add({"ring", source.meshes.add({"ring", {ring}})});
    save_scene(source, model);
    session.look.resolution = {96, 64};
    session.look.options = preset(Quality::preview);
  }

  void settle() {
    do {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      session.jobs.finish();
      session.live.update(session.document, session.playback, session.shot(), false);
    } while (session.jobs.is_busy() || !session.live.is_settled());
  }

  void open(const std::filesystem::path& file) {
    session.open({file});
    settle();
  }

  test::ScratchFolder folder;
  std::filesystem::path model = folder / "it's a ring.glb";
  Scene source;
  Session session{[] {}, {.validate = true}, {.folder = folder / "cache"}};
};

TEST_F(Sessions, TheSecondOpenDrawsTheBakeAndStillSavesTheSourcesOwnData) {
  open(model);
  ASSERT_TRUE(find_cached(model, {}, {.folder = folder / "cache"}));
  open(model);
  EXPECT_EQ(session.generation(), 3U);
  const Scene& shown = session.live.scene();
  EXPECT_TRUE(shown.meshes[shown.meshes.id_at(0)].primitives[0].detail.contents);
  EXPECT_TRUE(shown.textures[shown.textures.id_at(0)].file.empty());

  for (const char* name : {"a.gltf", "a.dio"}) {
    session.save(folder / name);
    settle();
    const Scene saved = load_scene(folder / name);
    EXPECT_EQ(saved.meshes[saved.meshes.id_at(0)].primitives,
              source.meshes[source.meshes.id_at(0)].primitives);
    EXPECT_EQ(saved.textures[saved.textures.id_at(0)].file,
              source.textures[source.textures.id_at(0)].file);
  }
  EXPECT_THAT(session.notices.errors, IsEmpty());
  EXPECT_THAT(recent_files(), ElementsAre(folder / "a.dio", folder / "a.gltf", model));
}

TEST_F(Sessions, AFailedLoadOrSaveKeepsTheSceneAndItsEdits) {
  open(model);
  add_node(session.document, {});
  open(folder.write("bad.glb", "glTF?"));
  session.save(folder / "nowhere/a.glb");
  settle();
  EXPECT_THAT(session.notices.errors,
              ElementsAre(HasSubstr("bad.glb"), HasSubstr("nowhere/a.glb")));
  EXPECT_EQ(session.document.scene().nodes.size(), 2U);
  EXPECT_TRUE(session.document.is_modified());
  EXPECT_EQ(session.path(), model);
}

TEST_F(Sessions, AChangeOnDiskIsLoadedUnlessThatWouldLoseEdits) {
  open(model);
  const auto change_file = [&] {
    source.nodes.add({});
    save_scene(source, model);
    EXPECT_FALSE(session.check_files());
    EXPECT_TRUE(session.check_files());
  };
  change_file();
  settle();
  EXPECT_EQ(session.document.scene().nodes.size(), 2U);

  change_file();
  add_node(session.document, {});  // While it loads.
  settle();
  change_file();
  settle();
  EXPECT_TRUE(session.has_changed_on_disk);
  EXPECT_TRUE(find_node(session.document.scene(), "Group"));
}

TEST_F(Sessions, NothingIsDrawnWhileNothingChanges) {
  open(model);
  const uint64_t count = session.live.frame_count();
  settle();
  EXPECT_EQ(session.live.frame_count(), count);
  session.look.options.antialiasing.samples = 5;
  settle();
  EXPECT_EQ(session.live.frame_count(), count + 5);
}

TEST_F(Sessions, PathsAddUpToTheirNumberAndThenRest) {
  if (std::ranges::none_of(list_devices(), &DeviceInfo::has_ray_queries))
    GTEST_SKIP() << "no device has ray queries";
  session.look.options = preset(Quality::traced);
  session.look.options.trace.samples = 70;
  open(model);
  EXPECT_EQ(session.live.last_frame().picture.stats.samples, 70U);
  session.look.options.wireframe.mode = WireframeMode::only;
  settle();
  EXPECT_EQ(session.live.last_frame().picture.stats.samples, 1U);
  EXPECT_THAT(session.notices.errors, IsEmpty());
}

TEST_F(Sessions, TheCopiedCommandNamesTheSceneThatWasOpened) {
  session.open({model}, {.scene_index = 0});
  settle();
  EXPECT_THAT(render_command(session), HasSubstr(" --scene-index 0"));
}

TEST_F(Sessions, TheCopiedCommandNamesAnArchivesEntryAsItIs) {
  session.open({test::source_folder() / "tests/inputs/zip-download/a.zip"},
               {.archive_entry = "scene.gltf"});
  settle();
  EXPECT_THAT(session.notices.errors, IsEmpty());
  EXPECT_THAT(render_command(session), HasSubstr(" --archive-entry 'scene.gltf' "));
}

TEST_F(Sessions, AModelCanBeTriedOnEachCommonUpAxis) {
  folder.write("spike.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n");
  open(folder / "spike.obj");
  for (const double height : {3, -2, 2, 3}) {
    session.try_next_up_axis();
    settle();
    EXPECT_NEAR(2 * bounds(session.document.scene()).center().y, height, 1e-6);
  }
}

TEST_F(Sessions, TheGridIsOffForSplatsAndComesBackAfterThem) {
  open(test::source_folder() / "tests/inputs/ply-gaussian-splats/a.ply");
  EXPECT_FALSE(session.look.has_grid);
  open(model);
  EXPECT_TRUE(session.look.has_grid);
  session.look.has_grid = false;
  open(model);
  EXPECT_FALSE(session.look.has_grid);
}

TEST_F(Sessions, ModelsOfAFolderFollowByNameAndABadOneIsNoObstacle) {
  save_scene(source, folder / "z.glb");
  folder.write("k.glb", "glTF?");
  folder.write("notes.md", "");
  open(model);
  const auto step = [&](bool is_next) {
    session.open_neighbour(is_next);
    settle();
    return session.path();
  };
  EXPECT_EQ(step(true), model);
  EXPECT_THAT(session.notices.errors, ElementsAre(HasSubstr("k.glb")));
  EXPECT_EQ(step(true), folder / "z.glb");
  EXPECT_EQ(step(true), model);
  EXPECT_EQ(step(false), folder / "z.glb");
}

TEST_F(Sessions, AMergeIsOneStepUnlessTheSceneIsEditedMeanwhile) {
  source.nodes.add({"twin", source.meshes.id_at(0)}, {{3, 0, 0}});
  save_scene(source, model);
  open(model);
  session.merge();
  add_node(session.document, {});
  settle();
  EXPECT_THAT(session.notices.errors, ElementsAre(HasSubstr("edited meanwhile")));
  session.document.undo();
  session.document.select({});
  session.merge();
  settle();
  EXPECT_EQ(session.document.scene().nodes.size(), 1U);
  session.document.undo();
  EXPECT_TRUE(find_node(session.document.scene(), "twin"));
}

TEST_F(Sessions, UnsavedEditsAreOfferedOnlyAfterACrash) {
  const auto edit_in = [&](Session& other) {
    other.open({model});
    while (other.generation() == 0 || other.jobs.is_busy()) other.jobs.finish();
    add_node(other.document, {});
    while (!other.recovery.covers(other.document)) {
      other.recovery.follow(other.document, other.path());
      other.jobs.finish();
    }
    EXPECT_FALSE(RecoveryFolder::claim_lost()) << "it is still running";
  };
  for (const bool crashes : {false, true}) {
    EXPECT_FALSE(RecoveryFolder::claim_lost());
    Session other{[] {}, {}, {.folder = folder / "cache"}};
    edit_in(other);
    if (!crashes) other.close();
  }
  session.recovery.lost = RecoveryFolder::claim_lost();
  ASSERT_TRUE(session.recovery.lost);
  session.recover();
  settle();
  EXPECT_TRUE(find_node(session.document.scene(), "Group"));
  EXPECT_TRUE(session.document.is_modified());
  EXPECT_EQ(session.path(), model);
  session.save(model);
  settle();
  session.recovery.follow(session.document, session.path());
  EXPECT_TRUE(std::filesystem::is_empty(folder / "diorama/recovery"));
}

TEST_F(Sessions, TheFirstLayoutOfARecoveryFolderStillOpens) {
  folder.write("diorama/recovery/a/source.txt", "origin \"/a \\\"b\\\".glb\"\nwarning \"torn\"\n");
  copy_file(test::source_folder() / "tests/data/version1.dio",
            folder / "diorama/recovery/a/scene.dio");
  const auto lost = RecoveryFolder::claim_lost();
  ASSERT_TRUE(lost);
  EXPECT_EQ(lost->origin(), "/a \"b\".glb");
  EXPECT_THAT(lost->read({}).source.warnings, ElementsAre("torn"));
}

TEST_F(Sessions, AScreenshotDoesNotReplaceATexture) {
  save_scene(source, folder / "ring.gltf");
  open(folder / "ring.gltf");
  const std::filesystem::path texture = folder / "ring_1.png";
  const Image before = read_image(texture);
  session.save_screenshot(texture);
  settle();
  EXPECT_THAT(session.notices.errors, ElementsAre(HasSubstr("not written")));
  EXPECT_EQ(read_image(texture).width, before.width);
}

TEST_F(Sessions, TheCopiedCommandRendersTheView) {
  open(model);
  session.look.options.tone.exposure = -1;
  session.navigator.orbit({0.2, 0.1});
  session.look.sections = {{{-0.2, 0, 0}, {1, 0, 1}}};
  for (const bool is_orthographic : {false, true}) {
    session.navigator.set_orthographic(is_orthographic);
    settle();
    const std::string command =
        "cd " + folder.path().string() + " && " DIORAMA_PROGRAMS "/" + render_command(session);
    ASSERT_EQ(std::system(command.c_str()), 0) << command;
    const Image expected = session.live.last_frame().picture.image;
    const Image image = read_image(folder / "picture.png");
    float error = 0;
    for (uint32_t i = 0; i < 96 * 64; ++i)
      error += glm::distance(image.pixel(i % 96, i / 96), expected.pixel(i % 96, i / 96));
    EXPECT_LT(error / (96 * 64), 0.01);
  }
}

}  // namespace
}  // namespace diorama::editor
