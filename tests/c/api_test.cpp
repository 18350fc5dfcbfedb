#include <array>
#include <string_view>

#include <gmock/gmock.h>

#include "diorama/diorama.h"

namespace {

using testing::HasSubstr;

constexpr std::string_view triangle = "mtllib gone.mtl\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n";

class CApi : public testing::Test {
 protected:
  CApi() { diorama_settings_create(&settings); }
  void TearDown() override {
    diorama_settings_destroy(settings);
    diorama_scene_destroy(scene);
    diorama_renderer_destroy(renderer);
    diorama_picture_destroy(picture);
  }

  diorama_settings* settings = nullptr;
  diorama_scene* scene = nullptr;
  diorama_renderer* renderer = nullptr;
  diorama_picture* picture = nullptr;
};

TEST_F(CApi, DrawsAModelFromMemoryThroughAGivenCamera) {
  for (const auto& [name, value] : {std::pair("width", "8"),
                                    {"height", "6"},
                                    {"device", "native"},
                                    {"labels", "depth, ids"},
                                    {"background.color", "0,0,1"}}) {
    ASSERT_EQ(diorama_settings_set(settings, name, value), DIORAMA_OK) << diorama_last_error();
  }
  const std::array<double, 9> intrinsics{6, 0, 2, 0, 6, 3, 0, 0, 1};
  const std::array<double, 16> pose{1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 4, 0, 0, 0, 1};
  ASSERT_EQ(diorama_settings_calibrate(settings, intrinsics.data(), pose.data()), DIORAMA_OK);
  ASSERT_EQ(diorama_scene_decode(triangle.data(), triangle.size(), nullptr, settings, &scene),
            DIORAMA_OK);
  EXPECT_THAT(diorama_scene_warning(scene, 0), HasSubstr("gone.mtl"));
  EXPECT_EQ(diorama_scene_warning(scene, 9), nullptr);
  ASSERT_EQ(diorama_renderer_create(settings, &renderer), DIORAMA_OK);
  ASSERT_EQ(diorama_render(renderer, scene, settings, &picture), DIORAMA_OK);

  const void* pixels = nullptr;
  uint32_t channels = 0;
  diorama_type type{};
  ASSERT_EQ(diorama_picture_pixels(picture, "depth", &pixels, &channels, &type), DIORAMA_OK);
  EXPECT_EQ(std::pair(channels, type), std::pair(1U, DIORAMA_FLOAT));
  EXPECT_NEAR(static_cast<const float*>(pixels)[3 * 8 + 2], 4, 1e-4);
  EXPECT_EQ(static_cast<const float*>(pixels)[3 * 8 + 4], 0);
  ASSERT_EQ(diorama_picture_pixels(picture, "color", &pixels, &channels, &type), DIORAMA_OK);
  EXPECT_EQ(std::pair(channels, type), std::pair(4U, DIORAMA_UINT8));
  EXPECT_EQ(static_cast<const uint8_t*>(pixels)[2], 255);
  EXPECT_EQ(diorama_picture_pixels(picture, "flow", &pixels, nullptr, nullptr), DIORAMA_USAGE);
  EXPECT_EQ(pixels, nullptr);
}

TEST_F(CApi, ErrorsHaveAKindAndAMessage) {
  EXPECT_EQ(diorama_scene_load("no/such.glb", nullptr, &scene), DIORAMA_IO);
  EXPECT_THAT(diorama_last_error(), HasSubstr("no/such.glb"));
  EXPECT_EQ(scene, nullptr);
  EXPECT_EQ(diorama_scene_decode("glTF\2\0\0\0", 8, "cut.glb", nullptr, &scene), DIORAMA_BAD_INPUT);
  EXPECT_THAT(diorama_last_error(), HasSubstr("cut.glb"));
  EXPECT_EQ(diorama_settings_set(settings, "width", "-3"), DIORAMA_USAGE);
  EXPECT_EQ(diorama_settings_set(settings, "tone.exposur", "1"), DIORAMA_USAGE);
  EXPECT_EQ(diorama_render(nullptr, nullptr, nullptr, &picture), DIORAMA_USAGE);
  EXPECT_EQ(diorama_scene_load("a.glb", nullptr, nullptr), DIORAMA_USAGE);
}

}  // namespace
