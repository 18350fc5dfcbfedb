#include <random>
#include <thread>

#include "diorama/bake.hpp"
#include "fixture.hpp"

namespace diorama::test {
namespace {

constexpr uint64_t mebibyte = 1 << 20;

class Streaming : public RenderTest {
 protected:
  /// A square with a 1 MiB texture of its own, as a PNG file.
  NodeId add_poster(const Transform& local = {}) {
    std::vector<glm::u8vec4> pixels(size_t{512} * 512);
    for (glm::u8vec4& pixel : pixels) pixel = {random() % 256, 128, 0, 255};
    Material material = unlit({1, 1, 1, 1});
    material.base_color_map.texture =
        scene.textures.add({.file = encode_image(image_of(512, pixels), ImageFileType::png)});
    return add(square(), material, local);
  }

  /// `submit` loads every mip of every texture.
  Image with_whole_textures() const {
    Renderer other(tested_device());
    Shot waiting = shot;
    waiting.wait_for_textures = true;
    waiting.options.textures.memory_budget = 0;
    other.submit(scene, waiting);
    return other.collect().image;
  }

  std::mt19937 random{3};
};

TEST_F(Streaming, APictureLoadsOnlyTheMipsThatItNeedsAndLooksAsItWouldWithAll) {
  add_poster();
  const NodeId unseen = add_poster({{9, 0, 0}});
  EXPECT_LT(render().stats.bytes_uploaded, mebibyte / 8);
  EXPECT_LT(largest_difference(picture.image, with_whole_textures()), 0.002F);

  shot.view->camera.height = 0.1F;
  EXPECT_NEAR(render().stats.bytes_uploaded, 1.3 * mebibyte, 0.1 * mebibyte);
  EXPECT_LT(largest_difference(picture.image, with_whole_textures()), 0.002F);

  scene.nodes.set_local(unseen, {{0, 0, 1}});
  EXPECT_LT(largest_difference(render().image, with_whole_textures()), 0.002F);
  EXPECT_EQ(picture.stats.textures_pending, 0U);
}

TEST_F(Streaming, SlantedScaledAndTransformedTexturesGetEnoughMips) {
  add_poster({.rotation = glm::quat({1.2F, 0.3F, 0.5F}), .scale = {3, 1, 1}});
  shot.view = look_at({0, 0, 4}, {0, 0, 0}, {0, 1, 0}, {.vertical_angle = 1.5F});
  for (const float scale : {4.0F, 0.25F}) {
    scene.materials.edit(scene.materials.ids()[0]).base_color_map.transform.scale *= scale * scale;
    EXPECT_LT(largest_difference(Renderer(tested_device()).render(scene, shot).image,
                                 with_whole_textures()),
              0.002F);
  }
}

TEST_F(Streaming, AFirstFrameComesAtOnceAndMipsFollowCoarseFirstWithinTheUploadBudget) {
  for (int i = 0; i < 4; ++i) add_poster({{i % 2 * 2 - 1, i < 2 ? 1 : -1, 0}});
  scene = bake(scene, {.compress_textures = false});
  shot.view->camera.height = 0.1F;
  shot.wait_for_textures = false;
  shot.options.textures.upload_budget = 1;
  EXPECT_EQ(render().stats.textures_pending, 4U);
  EXPECT_EQ(at(0.5, 0.5), glm::vec4(1));

  bool all_were_coarse_at_once = false;
  for (int frame = 0; frame < 5000 && picture.stats.textures_pending > 0; ++frame) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    EXPECT_LT(render().stats.bytes_uploaded, mebibyte + 4000);
    const bool all_show =
        at(0.5, 0.5).b + at(-0.5, 0.5).b + at(0.5, -0.5).b + at(-0.5, -0.5).b == 0;
    all_were_coarse_at_once |= all_show && picture.stats.textures_pending == 4;
  }
  EXPECT_TRUE(all_were_coarse_at_once);
  EXPECT_LT(largest_difference(picture.image, with_whole_textures()), 0.002F);
}

TEST_F(Streaming, ADamagedTextureEndsTheWaitWithAWarning) {
  add_poster();
  Texture& texture = scene.textures.edit(scene.textures.ids()[0]);
  texture = {.origin = "cut.png", .file = texture.file.slice(0, texture.file.size() / 2)};
  shot.wait_for_textures = false;
  while (render().stats.textures_pending > 0) std::this_thread::yield();
  EXPECT_THAT(picture.warnings, testing::ElementsAre(testing::HasSubstr("cut.png")));
}

TEST_F(Streaming, TheMemoryBudgetEvictsWhatIsUnseenAndThenBlursWithAWarning) {
  for (int i = 0; i < 6; ++i) add_poster({{9 * i, 0, 0}});
  shot.view->camera.height = 0.1F;
  shot.options.textures.memory_budget = 2;
  const uint64_t with_one = render().stats.device_memory;
  for (int i = 1; i < 6; ++i) {
    shot.view->position.x = 9 * i;
    EXPECT_THAT(render().warnings, testing::IsEmpty());
    EXPECT_LT(picture.stats.device_memory, with_one + mebibyte);
  }
  EXPECT_LT(largest_difference(picture.image, with_whole_textures()), 0.002F);

  shot.options.textures.memory_budget = 1;
  EXPECT_THAT(render().warnings, testing::ElementsAre(testing::HasSubstr("2 times less sharp")));
  EXPECT_LT(picture.stats.device_memory, with_one);
}

}  // namespace
}  // namespace diorama::test
