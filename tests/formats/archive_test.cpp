#include "loading.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

class Zip : public Loading {
 protected:
  const std::string model =
      "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n";
};

TEST_F(Zip, TakesTheLargestModelOfTheRichestFormatOrTheOneNamed) {
  const std::string archive = zipped({{"big.obj", model + "f 1 2 3\n"},
                                      {"small.obj", model},
                                      {"__MACOSX/._big.glb", "junk"},
                                      {"cloud.xyz", std::string(999, '\n') + "1 2 3\n"}});
  const Scene scene = load("a.zip", archive);
  EXPECT_EQ(triangle_count(scene), 2U);
  EXPECT_THAT(scene.source.warnings, warns_of("--archive-entry can name another"));
  EXPECT_EQ(scene.source.files, std::vector{folder / "a.zip"});
  EXPECT_EQ(triangle_count(load("a.zip", archive, {.archive_entry = "SMALL.obj"})), 1U);
  EXPECT_THAT(refusal("a.zip", archive, {.archive_entry = "x"}),
              HasSubstr("its models are: 'big.obj'"));
  EXPECT_THAT(refusal("a.zip", zipped({{"read.me", "hello"}})), HasSubstr("holds no model"));
}

TEST_F(Zip, FindsAModelInANestedArchiveAndItsTextureOutside) {
  const std::string inner =
      zipped({{"a.obj", model}, {"a.mtl", "newmtl m\nmap_Kd C:\\art\\Oak.tga"}});
  const Scene scene =
      load("a.zip", zipped({{"source/a.zip", inner}, {"textures/oak.png", png_file()}}));
  EXPECT_EQ(as_text(scene.textures[first_material(scene).base_color_map.texture].file), png_file());
}

TEST_F(Zip, NothingOutsideItIsRead) {
  const std::string secret = folder.write("secret.png", png_file());
  for (const std::string& name :
       {secret, std::string("../secret.png"), std::string("secret.png")}) {
    const Scene scene =
        load("a.zip", zipped({{"../../a.obj", model}, {"a.mtl", "newmtl m\nmap_Kd " + name}}));
    EXPECT_TRUE(scene.textures.empty());
    EXPECT_THAT(scene.source.warnings, warns_of("not found in the archive"));
  }
}

TEST_F(Zip, AnEntryCannotExpandBeyondItsClaimOrTheLimit) {
  std::string archive = zipped({{"a.obj", model + std::string(5000, '\n')}});
  const size_t claim = archive.find("PK\x01\x02") + 24;
  EXPECT_THAT(refusal("a.zip", archive.replace(claim, 4, as_text(bytes_of(3'000'000'000U)))),
              HasSubstr("more than the limit"));
  EXPECT_THAT(refusal("a.zip", archive.replace(claim, 4, as_text(bytes_of(100U)))),
              HasSubstr("damaged"));
  expect_damage_is_survived("a.zip", zipped({{"a.obj", model}}));
}

}  // namespace
}  // namespace diorama::test
