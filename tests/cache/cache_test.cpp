#include "diorama/cache.hpp"

#include <future>

#include "diorama/save.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

namespace fs = std::filesystem;

class Cache : public testing::Test {
 protected:
  Cache() {
    folder.write("a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl paint\nf 1 2 3\n");
    folder.write("a.mtl", "newmtl paint\nKd 1 0 0\nmap_Ke dot.png\n");
  }

  /// Loads through the cache, and returns whether that took a bake.
  bool bakes(const char* name = "a.obj") {
    bool baked = false;
    CacheOptions watched = cache;
    watched.bake.progress = [&](const Progress&) { baked = true; };
    scene = load_cached(folder / name, load, watched);
    return baked;
  }
  const Material& material() const { return scene.materials[scene.materials.ids().at(0)]; }
  std::vector<fs::path> entries() const {
    return {fs::directory_iterator(cache.folder / "bakes"), {}};
  }

  ScratchFolder folder;
  LoadOptions load;
  CacheOptions cache{.folder = folder / "cache"};
  Scene scene;
};

TEST_F(Cache, ASecondLoadReusesTheBakeWithItsWarnings) {
  EXPECT_TRUE(bakes());
  const SourceInfo first = scene.source;
  EXPECT_FALSE(bakes());
  EXPECT_EQ(scene.source.format, "OBJ");
  EXPECT_EQ(scene.source.files, first.files);
  EXPECT_THAT(scene.source.warnings, testing::ElementsAre(testing::HasSubstr("dot.png")));
  EXPECT_EQ(triangle_count(scene), 1U);
}

TEST_F(Cache, AChangedFileIsNoticedThoughItsSizeAndTimeAreTheSame) {
  bakes();
  const auto time = fs::last_write_time(folder / "a.mtl");
  fs::last_write_time(folder.write("a.mtl", "newmtl paint\nKd 0 1 0\nmap_Ke dot.png\n"), time);
  EXPECT_TRUE(bakes());
  EXPECT_EQ(material().base_color, glm::vec4(0, 1, 0, 1));
  EXPECT_EQ(entries().size(), 1U);
}

TEST_F(Cache, AMissingOrGuessedFileThatAppearsIsNoticed) {
  bakes();
  fs::create_directory(folder / "textures");
  for (const char* name : {"textures/dot.png", "dot.png"}) {
    fs::copy_file(source_folder() / "tests/data/dot.png", folder / name);
    EXPECT_TRUE(bakes());
    EXPECT_FALSE(bakes());
    EXPECT_TRUE(material().emissive_map.texture);
  }
  EXPECT_TRUE(scene.source.warnings.empty());
}

TEST_F(Cache, ASceneThatLostATextureToAnIoErrorIsNeverStored) {
  // It is a regular file that nobody can read, root included.
  folder.write("a.mtl", "newmtl paint\nmap_Kd /proc/sys/vm/drop_caches\n");
  EXPECT_TRUE(bakes());
  EXPECT_THAT(scene.source.transient_errors, testing::SizeIs(1));
  EXPECT_THAT(scene.source.warnings, testing::Contains(testing::HasSubstr("was not kept")));
  EXPECT_TRUE(bakes());
  EXPECT_THAT(error_of([&] { save_scene(scene, folder / "a.dio"); }),
              testing::HasSubstr("drop_caches"));
  EXPECT_FALSE(fs::exists(folder / "a.dio"));
}

TEST_F(Cache, ABakeThatSomeoneSavedAmongTheEntriesIsNotTrimmed) {
  bakes();
  const fs::path saved = cache.folder / "bakes/0123456789abcdef.dio";
  save_scene(scene, saved);
  cache.max_bytes = 1;
  cache.bake.compress_textures = false;
  bakes();
  EXPECT_THAT(entries(), testing::ElementsAre(saved));
}

TEST_F(Cache, OtherSettingsAreOtherEntries) {
  bakes();
  cache.bake.max_texture_size = 16;
  EXPECT_TRUE(bakes());
  load.up = Axis::positive_z;
  EXPECT_TRUE(bakes());
  load.asset_root = folder / "cache";
  EXPECT_THROW(bakes(), Error);
}

TEST_F(Cache, ADamagedEntryIsBakedAgain) {
  bakes();
  fs::resize_file(entries().at(0), 300);
  EXPECT_TRUE(bakes());
  EXPECT_FALSE(bakes());
}

TEST_F(Cache, ItStaysWithinItsLimitAndSaysWhenABakeCannotBeKept) {
  bakes();
  cache.max_bytes = fs::file_size(entries().at(0)) * 5 / 2;
  for (const char* name : {"b.obj", "c.obj", "d.obj"}) {
    fs::copy_file(folder / "a.obj", folder / name);
    bakes(name);
  }
  EXPECT_EQ(entries().size(), 2U);
  EXPECT_FALSE(bakes("d.obj"));
  cache.max_bytes = 10;
  EXPECT_TRUE(bakes());
  EXPECT_THAT(scene.source.warnings.back(), testing::HasSubstr("was not kept"));
}

TEST_F(Cache, SeveralUsersMayFillAndEmptyItAtOnce) {
  const auto use = [&](uint64_t max_bytes) {
    for (int i = 0; i < 40; ++i) {
      EXPECT_EQ(triangle_count(load_cached(
                    folder / "a.obj", {}, {cache.folder, max_bytes, {.max_texture_size = i % 3U}})),
                1U);
    }
  };
  auto other = std::async(std::launch::async, use, 2000);
  use(1 << 20);
  other.get();
}

TEST(CachedBakes, AreSharedUnlessTheUsualUpAxisTurnsTheModel) {
  const ScratchFolder folder;
  const CacheOptions cache{.folder = folder / "cache"};
  for (const auto& [name, text] : {std::pair("a.obj", "v 0 0 2\n"), {"a.xyz", "0 0 2\n"}}) {
    const std::filesystem::path model = folder.write(name, text);
    load_cached(model, {.usual_up = true}, cache);
    EXPECT_EQ(find_cached(model, {}, cache).has_value(), model.extension() == ".obj");
  }
}

}  // namespace
}  // namespace diorama::test
