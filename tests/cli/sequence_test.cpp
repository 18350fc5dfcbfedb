#include <gmock/gmock.h>
#include <webp/demux.h>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "diorama/save.hpp"
#include "program.hpp"
#include "support/limb.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

/// A model whose one clip takes it far along X in a second.
class Sequence : public ProgramTest {
 protected:
  Sequence() {
    Scene scene;
    const Limb limb(scene, 2);
    scene.clips.add({"go", {{.target = limb.root, .times = {0, 1}, .values = {0, 0, 0, 6, 0, 0}}}});
    save_scene(scene, folder / "a.glb");
  }

  Run render(const std::string& flags) const {
    return run("render a.glb --resolution 48x48 --quality preview --no-background " + flags);
  }

  /// The first and last columns that show anything.
  glm::ivec2 columns(const char* name) const {
    const Image image = read_image(folder / name);
    glm::ivec2 range(48, -1);
    for (int i = 0; i < 48 * 48; ++i) {
      if (image.pixel(i % 48, i / 48).a > 0)
        range = {std::min(range.x, i % 48), std::max(range.y, i % 48)};
    }
    return range;
  }
};

TEST_F(Sequence, FramesAreNumberedAndTheirFramingHoldsTheWholeMotion) {
  ASSERT_EQ(render("-o 'f{frame:3}.png' --frame-rate 4 --validate --strict").status, 0);
  EXPECT_FALSE(std::filesystem::exists(folder / "f005.png"));
  EXPECT_THAT(columns("f000.png").x, testing::AllOf(testing::Gt(0), testing::Lt(6)));
  EXPECT_THAT(columns("f004.png").y, testing::AllOf(testing::Gt(41), testing::Lt(47)));
}

TEST_F(Sequence, AStillShowsTheTimeThatIsAskedFor) {
  const std::string camera = " --camera-position 3,0,15 --camera-focal-point 3,0,0";
  ASSERT_EQ(render("-o '{frame}.png' --frame-rate 2" + camera).status, 0);
  ASSERT_EQ(render("-o still.png --animation-time 0.5" + camera).status, 0);
  EXPECT_EQ(read_image(folder / "still.png"), read_image(folder / "1.png"));
  EXPECT_EQ(columns("still.png").x + columns("still.png").y, 47);
}

TEST_F(Sequence, ATurntableTurnsTheModelUnderAFixedLight) {
  // A tube looks the same from all sides only if the light stays with the camera.
  ASSERT_EQ(render("-o 't{frame}.png' --turntable 4 -D sun.intensity=2").status, 0);
  EXPECT_TRUE(is_near(read_image(folder / "t1.png").pixel(23, 24),
                      read_image(folder / "t0.png").pixel(23, 24), 0.02));
  EXPECT_TRUE(std::filesystem::exists(folder / "t3.png"));
  EXPECT_FALSE(std::filesystem::exists(folder / "t4.png"));
}

TEST_F(Sequence, AnAnimatedWebpLastsAsLongAsTheClip) {
  ASSERT_EQ(render("-o a.webp --frame-rate 3").status, 0);
  const Bytes file = read_file(folder / "a.webp");
  const WebPData data{view_as<uint8_t>(file.span()).data(), file.size()};
  WebPAnimDecoder* decoder = WebPAnimDecoderNew(&data, nullptr);
  ASSERT_NE(decoder, nullptr);
  std::vector<int> ends;
  uint8_t* pixels = nullptr;
  for (int end = 0; WebPAnimDecoderGetNext(decoder, &pixels, &end) != 0;) ends.push_back(end);
  WebPAnimDecoderDelete(decoder);
  EXPECT_THAT(ends, testing::ElementsAre(333, 667, 1000));
}

TEST_F(Sequence, MistakesAreNamed) {
  const Run missing = render("-o a.png --animation-index 1");
  EXPECT_EQ(missing.status, 1);
  EXPECT_THAT(missing.errors, testing::HasSubstr("the scene has 1 animation"));
  for (const char* flags :
       {"-o a.png --turntable 8", "-o a.webp --frame-rate 0", "-o '{frame:x}.png'"})
    EXPECT_EQ(render(flags).status, 2) << flags;
}

}  // namespace
}  // namespace diorama::test
