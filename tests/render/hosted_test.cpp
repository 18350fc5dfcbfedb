// Diorama's own Vulkan layer plays the host program.
#include <fmt/core.h>

#include "diorama/vulkan.hpp"
#include "fixture.hpp"
#include "graph/executor.hpp"

namespace diorama::test {
namespace {

class Hosted : public testing::Test {
 protected:
  static constexpr uint32_t side = 32;

  void SetUp() override {
    SKIP_ON_THE_NATIVE_DEVICE("Vulkan device");
    host.emplace(DeviceSettings{.validate = true});
    renderer.emplace(host->device.lend(host->instance));
    Primitive left = square(scene.materials.add(unlit({0.8, 0.2, 0.05, 1})));
    scene.nodes.add({.mesh = scene.meshes.add({.primitives = {left}})}, {{-1, 0, 0}});
    shot.options.background.mode = BackgroundMode::transparent;
  }

  void TearDown() override {
    if (host) host->instance.throw_validation_messages();
  }

  VulkanImage add_image(VkFormat format) {
    gpu::ImageDesc desc{.format = format, .width = side, .height = side};
    desc.usage =
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
        (desc.aspect() == VK_IMAGE_ASPECT_COLOR_BIT ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                    : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    const gpu::OwnedImage& image =
        images.emplace_back(host->resources.create_image("the host's", desc));
    return {image->handle, image->view, format};
  }

  /// Of the image that was added `number`th, whose texels have four bytes.
  Bytes read(size_t number) {
    const gpu::OwnedBuffer buffer = host->resources.create_buffer(
        "copy", {VkDeviceSize{4} * side * side, gpu::Residence::readback});
    graph::Graph graph;
    const graph::ImageRef source = graph.import_image("image", images[number]);
    const graph::BufferRef copy = graph.import_buffer("copy", buffer.id(), graph::use::host_read);
    graph.add_transfer_pass("read")
        .use(source, graph::use::copy_source)
        .use(copy, graph::use::copy_target)
        .run([=](graph::Commands& commands) { commands.copy(source, copy); });
    host->timeline.wait(graph::Executor(*host).submit(graph).ticket);
    return Bytes::copy_of({buffer->mapped, buffer->size});
  }

  std::optional<gpu::Context> host;
  std::vector<gpu::OwnedImage> images;
  std::optional<VulkanRenderer> renderer;
  Scene scene;
  Shot shot{.width = side, .height = side, .view = look_at({0, 0, 4}, {0, 0, 0}, {0, 1, 0})};
};

TEST_F(Hosted, ItsImagesGetThePictureAndItsDepth) {
  const Image expected = renderer->render(scene, shot).image;
  const VulkanTarget target{add_image(VK_FORMAT_R8G8B8A8_UNORM), add_image(VK_FORMAT_D32_SFLOAT)};
  const VulkanView view = renderer->submit(scene, shot, target);
  EXPECT_TRUE(read(0) == expected.pixels);
  EXPECT_TRUE(renderer->collect().image.pixels.empty());
  const glm::vec4 clip = view.clip_from_offset * glm::vec4(-view.origin, 1);
  const Bytes depths = read(1);
  EXPECT_NEAR(view_as<float>(depths)[16 * side + 8] * clip.w / clip.z, 1, 1e-4);
  EXPECT_EQ(view_as<float>(depths)[16 * side + 24], 0);

  renderer->render(scene, shot, {add_image(VK_FORMAT_R8G8B8A8_SRGB)});
  EXPECT_LT(largest_difference({side, side, PixelFormat::rgba8, read(2)}, expected), 0.005);
}

TEST_F(Hosted, ItsSemaphoresAreWaitedForAndSignalledEvenAfterAFailure) {
  const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                       .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
  const auto semaphore =
      gpu::create(host->device.handle(), vkCreateSemaphore, vkDestroySemaphore,
                  VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type});
  const auto point = [&](uint64_t value) {
    return VkSemaphoreSubmitInfo{VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, nullptr, semaphore.get(),
                                 value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
  };
  const auto reaches = [&](uint64_t value, uint64_t nanoseconds) {
    const VkSemaphoreWaitInfo info{
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, nullptr, 0, 1, &semaphore.get(), &value};
    return vkWaitSemaphores(host->device.handle(), &info, nanoseconds) == VK_SUCCESS;
  };
  const VulkanImage color = add_image(VK_FORMAT_R8G8B8A8_UNORM);
  for (int i = 0; i < 2; ++i) renderer->render(scene, shot, {color});
  renderer->submit(scene, shot, {.color = color, .waits = {point(1)}, .signals = {point(2)}});
  EXPECT_FALSE(reaches(2, 100'000'000));
  const VkSemaphoreSignalInfo signal{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr,
                                     semaphore.get(), 1};
  reinterpret_cast<PFN_vkSignalSemaphore>(vkGetDeviceProcAddr(
      host->device.handle(), "vkSignalSemaphore"))(host->device.handle(), &signal);
  EXPECT_TRUE(reaches(2, UINT64_MAX));
  renderer->collect();

  const VulkanPass failing{
      .record = [](const VulkanPassContext&) { throw Error("the host's own"); }};
  EXPECT_EQ(error_of([&] {
              renderer->render(scene, shot,
                               {.color = color, .signals = {point(3)}, .passes = {failing}});
            }),
            "the host's own");
  EXPECT_TRUE(reaches(3, UINT64_MAX));
  EXPECT_EQ(error_of([&] { renderer->render(scene, shot, {color}); }), "no error");
}

TEST_F(Hosted, ItsPassesRunAtTheirPointsWithTheirOwnResources) {
  const gpu::OwnedBuffer buffer = host->resources.create_buffer("the host's", {16});
  const auto clear = reinterpret_cast<PFN_vkCmdClearAttachments>(
      vkGetDeviceProcAddr(host->device.handle(), "vkCmdClearAttachments"));
  std::string order;
  const auto filling = [&](FramePoint point) {
    return VulkanPass{
        "fill",
        VulkanPass::Kind::compute,
        point,
        {{buffer->handle, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT}},
        {},
        [&](const VulkanPassContext& context) {
          vkCmdFillBuffer(context.commands, buffer->handle, 0, 16, 1);
          order += fmt::format("{}{} ", context.color.view != nullptr ? "colour+" : "",
                               context.depth.view != nullptr ? "depth" : "none");
        }};
  };
  const auto painting = [&](FramePoint point, int32_t row) {
    return VulkanPass{.point = point, .record = [=](const VulkanPassContext& context) {
                        const VkClearAttachment blue{
                            VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = {{0, 0, 1, 1}}}};
                        const VkClearRect line{{{0, row}, {context.size.x, 1}}, 0, 1};
                        clear(context.commands, 1, &blue, 1, &line);
                      }};
  };
  shot.options.tone.mapping = ToneMapping::none;
  const VulkanTarget target{.color = add_image(VK_FORMAT_R8G8B8A8_UNORM),
                            .passes = {filling(FramePoint::light), filling(FramePoint::opaque),
                                       filling(FramePoint::start), painting(FramePoint::opaque, 3),
                                       painting(FramePoint::light, 9)}};
  renderer->submit(scene, shot, target);
  renderer->collect();
  EXPECT_EQ(order, "none depth colour+depth ");
  const Image image{side, side, PixelFormat::rgba8, read(0)};
  for (const uint32_t row : {3, 9}) EXPECT_EQ(image.pixel(30, row), glm::vec4(0, 0, 1, 1));
  EXPECT_EQ(image.pixel(30, 6).a, 0);
}

TEST_F(Hosted, WhatIsMissingIsNamed) {
  using testing::HasSubstr;
  EXPECT_THAT(error_of([&] { renderer->render(scene, shot, {}); }),
              HasSubstr("a target's colour needs an image"));
  EXPECT_THAT(error_of([&] { renderer->render(scene, shot, {add_image(VK_FORMAT_D32_SFLOAT)}); }),
              HasSubstr("cannot serve"));
  EXPECT_THAT(error_of([&] { VulkanRenderer({.instance = host->instance.handle()}); }),
              HasSubstr("a graphics queue"));
  VulkanNeeds needs(host->device.adapter().handle, {.ray_queries = false});
  EXPECT_TRUE(needs.device().suitable());
  EXPECT_EQ(needs.features().features.multiDrawIndirect, VK_TRUE);
  EXPECT_THAT(std::vector(needs.extensions().begin(), needs.extensions().end()),
              testing::Not(testing::Contains(testing::StrEq("VK_KHR_ray_query"))));
}

}  // namespace
}  // namespace diorama::test
