#include "gpu/context.hpp"

#include <numeric>

#include "base/bytes.hpp"
#include "gpu/barriers.hpp"
#include "support/matchers.hpp"

namespace diorama::gpu {
namespace {

using test::error_of;
using testing::AllOf;
using testing::HasSubstr;

TEST(ChooseDevice, PrefersASuitableGpuAndHonoursNumbersAndNames) {
  const std::vector<DeviceInfo> devices{
      {"Soft", DeviceType::cpu},
      {"Old Card", DeviceType::discrete_gpu, "", "", {"Vulkan 1.3"}},
      {"Laptop Chip", DeviceType::integrated_gpu}};
  EXPECT_EQ(choose_device(devices, ""), 2U);
  EXPECT_EQ(choose_device(devices, "0"), 0U);
  EXPECT_EQ(choose_device(devices, "laptop"), 2U);
  EXPECT_EQ(error_of([&] { choose_device(devices, "old"); }), "Old Card lacks Vulkan 1.3");
  EXPECT_THAT(error_of([&] { choose_device(devices, "3"); }), HasSubstr("2: Laptop Chip"));
}

TEST(ChooseDevice, SaysWhatIsLackingAndWhatToInstall) {
  const std::vector<DeviceInfo> devices{
      {"Soft", DeviceType::cpu, "", "", {"runtimeDescriptorArray"}}};
  EXPECT_THAT(
      error_of([&] { choose_device(devices, ""); }),
      AllOf(HasSubstr("Soft lacks runtimeDescriptorArray"), HasSubstr("mesa-vulkan-drivers")));
}

class ContextTest : public testing::Test {
 protected:
  void TearDown() override { context.instance.throw_validation_messages(); }

  /// Runs `copy` into a host buffer of `words` words, and returns them.
  template <class Copy>
  std::vector<uint32_t> read_back(size_t words, const Copy& copy) {
    const OwnedBuffer host =
        context.resources.create_buffer("host", {4 * words, Residence::readback});
    context.uploader.finish();
    VkCommandBuffer commands = context.batches.current().commands();
    copy(commands, host->handle);
    BarrierList barriers;
    barriers.add({VK_PIPELINE_STAGE_2_COPY_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT},
                 {VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT});
    barriers.record(commands);
    context.flush();
    const auto result = view_as<uint32_t>({host->mapped, 4 * words});
    return {result.begin(), result.end()};
  }

  static std::vector<uint32_t> counting(size_t words) {
    std::vector<uint32_t> values(words);
    std::iota(values.begin(), values.end(), 0);
    return values;
  }

  Context context{{.validate = true, .cache_folder = {}}};
};

TEST_F(ContextTest, AHandleDiesAtOnceAndItsMemoryWhenTheDeviceIsDone) {
  constexpr VkDeviceSize size = 1 << 20;
  const uint64_t before = context.resources.memory_in_use();
  OwnedBuffer buffer = context.resources.create_buffer("doomed", {size});
  const BufferId id = buffer.id();
  vkCmdFillBuffer(context.batches.current().commands(), buffer->handle, 0, size, 0);

  buffer = {};
  EXPECT_THROW(context.resources[id], Error);
  EXPECT_GE(context.resources.memory_in_use(), before + size);
  context.flush();
  EXPECT_EQ(context.resources.memory_in_use(), before);

  const OwnedBuffer successor = context.resources.create_buffer("successor", {size});
  EXPECT_EQ(successor.id().slot, id.slot);
  EXPECT_THROW(context.resources[id], Error);
}

TEST_F(ContextTest, UploadsFarMoreThanItStagesAndKeepsItWhenTheBufferGrows) {
  const std::vector<uint32_t> words = counting(5 * Arena::block_size / 4 + 3);
  const std::span<const std::byte> bytes = std::as_bytes(std::span(words));
  OwnedBuffer buffer;
  context.uploader.grow(buffer, "data", 1000);
  context.uploader.write(buffer.id(), 0, bytes.first(1000));
  context.uploader.grow(buffer, "data", bytes.size());
  context.uploader.write(buffer.id(), 1000, bytes.subspan(1000));
  EXPECT_LE(context.resources.memory_in_use(),
            bytes.size() + 4096 + Batches::in_flight * Arena::block_size);

  const VkBufferCopy region{.size = bytes.size()};
  EXPECT_TRUE(words == read_back(words.size(), [&](VkCommandBuffer commands, VkBuffer host) {
                vkCmdCopyBuffer(commands, buffer->handle, host, 1, &region);
              }));
}

TEST_F(ContextTest, UploadsALargeImageInBands) {
  constexpr uint32_t width = 3001;
  constexpr uint32_t height = 1201;
  const std::vector<uint32_t> words = counting(size_t{width} * height);
  const OwnedImage image = context.resources.create_image(
      "image", {.format = VK_FORMAT_R32_UINT,
                .width = width,
                .height = height,
                .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                         VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
  context.uploader.write(image.id(), std::array{std::as_bytes(std::span(words))});

  EXPECT_TRUE(
      words == read_back(words.size(), [&](VkCommandBuffer commands, VkBuffer host) {
        const Scope source{VK_PIPELINE_STAGE_2_COPY_BIT, VK_ACCESS_2_TRANSFER_READ_BIT,
                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
        BarrierList barriers;
        barriers.add(context.resources[image.id()],
                     {VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, 0, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL},
                     source);
        barriers.record(commands);
        const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                       .imageExtent = {width, height, 1}};
        vkCmdCopyImageToBuffer(commands, image->handle, source.layout, host, 1, &region);
      }));
}

TEST_F(ContextTest, ATextureIndexIsNotReusedWhileTheDeviceMayReadIt) {
  const OwnedImage image = context.resources.create_image(
      "image", {.format = VK_FORMAT_R8G8B8A8_UNORM, .usage = VK_IMAGE_USAGE_SAMPLED_BIT});
  const auto add = [&] { return context.textures.add(image->view, context.resources.sampler({})); };
  const uint32_t released = add()->index;
  const OwnedTextureEntry early = add();
  EXPECT_NE(early->index, released);
  context.flush();
  EXPECT_EQ(add()->index, released);
}

TEST_F(ContextTest, RefusesAResourceBeyondTheDevicesLimitByName) {
  const VkDeviceSize size = context.device.capabilities().max_buffer_size + 1;
  EXPECT_THAT(error_of([&] { context.resources.create_buffer("vertices", {size}); }),
              HasSubstr("cannot make room for vertices"));
}

}  // namespace
}  // namespace diorama::gpu
