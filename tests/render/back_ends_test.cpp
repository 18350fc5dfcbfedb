// These name their devices, and so are run only once.
#include "diorama/demo.hpp"
#include "diorama/threads.hpp"
#include "fixture.hpp"
#include "native/instruction_sets.hpp"

namespace diorama::test {
namespace {

using testing::HasSubstr;

/// The demo scene with some options, as in "fog.density=0.1".
struct Look {
  const char* name;
  std::vector<std::pair<const char*, const char*>> options;
  double most_rms = 3;
};

class BackEnds : public testing::TestWithParam<Look> {
 protected:
  BackEnds() {
    for (const auto& [name, value] : GetParam().options) set_option(shot.options, name, value);
  }

  Image render_on(const DeviceSettings& settings) {
    return Renderer(settings).render(scene, shot).image;
  }

  Scene scene = demo_scene();
  Shot shot{.width = 243, .height = 150};
};

TEST_P(BackEnds, AgreeWithinAFewLevels) {
  EXPECT_LT(compare_images(render_on({.device = "native"}), render_on({.validate = true})).rms,
            GetParam().most_rms);
}

TEST_P(BackEnds, TheNativePictureDoesNotDependOnTheThreads) {
  shot.format = PixelFormat::rgba32f;
  const Image on_all = render_on({.device = "native"});
  set_thread_limit(1);
  EXPECT_EQ(thread_count(), 1U);
  EXPECT_TRUE(render_on({.device = "native"}) == on_all);
  set_thread_limit(0);
}

INSTANTIATE_TEST_SUITE_P(
    Looks, BackEnds,
    testing::Values(
        Look{"plain", {}},
        Look{"weather",
             {{"sun.intensity", "3"}, {"fog.density", "0.05"}, {"background.mode", "environment"}}},
        Look{"paths",
             {{"trace.enabled", "true"}, {"trace.samples", "4"}, {"trace.denoiser", "built_in"}}},
        // With no denoiser to hide it, any bias of one tracer would remain.
        Look{"converged",
             {{"trace.enabled", "true"}, {"trace.samples", "48"}, {"trace.denoise", "false"}},
             1.5},
        Look{"lens", {{"focus.blur", "2"}, {"bloom.strength", "0.1"}, {"tone.automatic", "true"}}},
        // Each back end picks its own rays, so their noise differs.
        Look{"reflections", {{"reflections.screen", "true"}, {"shadows.ground", "true"}}, 5}),
    [](const auto& one) { return one.param.name; });

class DeviceChoice : public RenderTest {
 protected:
  DeviceChoice() {
    add(square(), unlit({1, 0, 0, 1}));
    with_pass = shot;
    with_pass.passes = {{.spirv =
#include "haze.frag.inc"
    }};
  }

  Shot with_pass;
};

TEST_F(DeviceChoice, WithoutAGpuItIsNativeAndVulkanStandsInForSpirv) {
  const auto is_gpu = [](const DeviceInfo& one) {
    return one.suitable() && one.type != DeviceType::cpu;
  };
  if (std::ranges::any_of(list_devices(), is_gpu)) GTEST_SKIP() << "there is a GPU";
  renderer = Renderer();
  EXPECT_EQ(renderer.device().name, native_device_name);
  renderer.submit(scene, with_pass);
  EXPECT_NE(renderer.device().name, native_device_name);
  renderer.submit(scene, shot);
  EXPECT_EQ(renderer.device().name, native_device_name);
  EXPECT_GT(renderer.collect().stats.draw_calls, 0U);
  EXPECT_EQ(renderer.collect().stats.draw_calls, 0U);
  EXPECT_NE(Renderer({.validate = true}).device().name, native_device_name);
}

TEST_F(DeviceChoice, AnInstructionSetAnswersToBothItsNames) {
  for (const auto& set : render::native::usable_instruction_sets()) {
    for (const std::string& name : {set.name, set.target_name})
      EXPECT_THAT(Renderer({.device = "native:" + name}).device().driver, HasSubstr(set.name));
  }
}

TEST_F(DeviceChoice, ANamedDeviceIsKeptAndSaysWhatItLacks) {
  renderer = Renderer({.device = "native", .validate = true});
  EXPECT_THAT(error_of([&] { renderer.render(scene, with_pass); }),
              HasSubstr("choose a Vulkan device"));
  render();
  EXPECT_EQ(at(0, 0), glm::vec4(1, 0, 0, 1));
  EXPECT_THAT(error_of([] { Renderer({.device = "native:mmx"}); }), HasSubstr("lacks mmx"));
  EXPECT_EQ(Renderer({.device = std::to_string(list_devices().size() - 1)}).device().name,
            native_device_name);
}

}  // namespace
}  // namespace diorama::test
