// The CPU driver forgives a missing barrier, so these tests read the plan itself.

#include "graph/plan.hpp"

#include <gmock/gmock.h>

namespace diorama::graph {
namespace {

using gpu::Scope;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr VkPipelineStageFlags2 compute = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
constexpr VkAccessFlags2 storage_write = VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT;
constexpr VkAccessFlags2 storage_read = VK_ACCESS_2_SHADER_STORAGE_READ_BIT;

VkMemoryRequirements memory_for(const decltype(Resource::desc)& desc) {
  if (const auto* image = std::get_if<gpu::ImageDesc>(&desc)) {
    return {VkDeviceSize{4} * image->width * image->height, 256,
            image->levels == 1 ? 0b011U : 0b100U};
  }
  return {std::get<gpu::BufferDesc>(desc).size, 16, 0b001};
}

class PlanTest : public testing::Test {
 protected:
  ImageRef image(uint32_t size = 8, VkFormat format = VK_FORMAT_R8G8B8A8_UNORM) {
    return graph.create_image("image", {.format = format, .width = size, .height = size});
  }
  BufferRef buffer(VkDeviceSize size = 64) { return graph.create_buffer("buffer", size); }
  /// A pass that the frame needs, because it updates something that outlives the frame.
  PassBuilder needed_pass(const char* name = "needed") {
    return graph.add_compute_pass(name).updates({graph.import_buffer("result", {})});
  }
  void compile() { plan = make_plan(graph, memory_for); }

  std::vector<std::string> pass_names() const {
    std::vector<std::string> names;
    names.reserve(plan.steps.size());
    for (const Step& step : plan.steps) names.push_back(graph.passes()[step.pass].name);
    return names;
  }
  template <class Kind>
  std::optional<Barrier> barrier(size_t step, Ref<Kind> ref) const {
    const std::vector<Barrier>& list =
        step < plan.steps.size() ? plan.steps[step].barriers : plan.final_barriers;
    const auto found = std::ranges::find(list, ref.index, &Barrier::resource);
    return found == list.end() ? std::nullopt : std::optional(*found);
  }
  template <class Kind>
  const Placement& placement(Ref<Kind> ref) const {
    return plan.placements.at(std::ranges::find(plan.placements, ref.index, &Placement::resource) -
                              plan.placements.begin());
  }

  Graph graph;
  Plan plan;
};

TEST_F(PlanTest, DropsPassesThatNobodyReadsAndThoseThatOnlyFeedThem) {
  const BufferRef used = buffer();
  const BufferRef first = buffer();
  const BufferRef second = buffer();
  graph.add_compute_pass("unused source").writes({first});
  graph.add_compute_pass("source").writes({used});
  graph.add_compute_pass("unused").reads({first, used}).writes({second});
  needed_pass().reads({used});
  compile();
  EXPECT_THAT(pass_names(), ElementsAre("source", "needed"));
  EXPECT_EQ(plan.placements.size(), 1U);
}

TEST_F(PlanTest, DropsAWriteThatIsReplacedButKeepsOneThatIsBuiltOn) {
  const ImageRef color = image();
  graph.add_raster_pass("replaced").color(color, clear);
  graph.add_raster_pass("base").color(color, clear);
  graph.add_raster_pass("overlay").color(color, keep);
  needed_pass().samples(0, color);
  graph.add_raster_pass("too late").color(color, keep);
  compile();
  EXPECT_THAT(pass_names(), ElementsAre("base", "overlay", "needed"));
}

TEST_F(PlanTest, RefusesToReadWhatNothingWrote) {
  needed_pass().reads({buffer()});
  EXPECT_THROW(compile(), std::logic_error);
}

TEST_F(PlanTest, RefusesTwoLayoutsInOnePassAndWritesToHostData) {
  const ImageRef color = image();
  EXPECT_THROW(graph.add_raster_pass("loop").color(color, clear).samples(0, color),
               std::logic_error);
  EXPECT_THROW(needed_pass().writes({graph.add_data("data", {})}), std::logic_error);
}

TEST_F(PlanTest, ABuildWaitsForItsVerticesAndForEarlierBuildsAndRaysWaitForIt) {
  const BufferRef vertices = buffer();
  const BufferRef structures = graph.import_buffer("structures", {});
  graph.add_compute_pass("pose").writes({vertices});
  graph.add_compute_pass("mesh")
      .use(vertices, use::build_source)
      .use(structures, use::build_target);
  graph.add_compute_pass("top").use(structures, use::build_target);
  needed_pass().use(structures, use::traced);
  compile();
  const Scope built{use::structure_builds, VK_ACCESS_2_ACCELERATION_STRUCTURE_WRITE_BIT_KHR};
  EXPECT_EQ(barrier(1, vertices).value().to, use::build_source.scope);
  EXPECT_EQ(barrier(2, structures).value().from, built);
  EXPECT_EQ(barrier(3, structures).value().from, built);
  EXPECT_EQ(barrier(3, structures).value().to, use::traced.scope);
}

TEST_F(PlanTest, ReadWaitsForWriteOncePerKindOfRead) {
  const BufferRef data = buffer();
  graph.add_compute_pass("write").writes({data});
  needed_pass().reads({data});
  needed_pass().reads({data});
  needed_pass().use(data, use::indirect);
  compile();
  EXPECT_EQ(barrier(1, data).value().from, (Scope{compute, storage_write}));
  EXPECT_EQ(barrier(1, data).value().to, (Scope{compute, storage_read}));
  EXPECT_FALSE(barrier(2, data));
  EXPECT_EQ(barrier(3, data).value().from, (Scope{compute, storage_write}));
  EXPECT_EQ(barrier(3, data).value().to,
            (Scope{VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT}));
}

TEST_F(PlanTest, WriteWaitsForEveryEarlierReaderAndWriter) {
  const BufferRef data = buffer();
  graph.add_transfer_pass("fill").use(data, use::copy_target);
  needed_pass().use(data, use::vertices);
  needed_pass().use(data, use::indirect);
  needed_pass().updates({data});
  needed_pass().updates({data});
  compile();
  EXPECT_EQ(barrier(3, data).value().from.stages,
            VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT | VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT |
                VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT);
  EXPECT_EQ(barrier(4, data).value().from, (Scope{compute, storage_write}));
  EXPECT_EQ(barrier(4, data).value().to, (Scope{compute, storage_read | storage_write}));
}

TEST_F(PlanTest, ImageFollowsItsRolesThroughLayoutsAndGetsTheirUsage) {
  const ImageRef color = image();
  graph.add_raster_pass("draw").color(color, clear);
  needed_pass().samples(0, color);
  needed_pass().use(color, use::copy_source);
  compile();
  const auto layouts = [&](size_t step) {
    return std::pair(barrier(step, color).value().from.layout,
                     barrier(step, color).value().to.layout);
  };
  EXPECT_EQ(layouts(0),
            std::pair(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL));
  EXPECT_EQ(layouts(1),
            std::pair(VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL));
  EXPECT_EQ(layouts(2),
            std::pair(VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL));
  EXPECT_EQ(barrier(1, color)->from.access, VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT);
  EXPECT_EQ(barrier(2, color)->from.stages, compute);
  EXPECT_EQ(std::get<gpu::ImageDesc>(placement(color).desc).usage,
            VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
}

TEST_F(PlanTest, ReaderInAnotherStageWaitsForTheChangeOfLayout) {
  const ImageRef color = image();
  graph.add_raster_pass("draw").color(color, clear);
  needed_pass().samples(0, color);
  needed_pass().use(color, use::sampled(VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT));
  compile();
  EXPECT_EQ(barrier(2, color).value().from, (Scope{compute, 0, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}));
}

TEST_F(PlanTest, DepthCanBeTestedAndSampledInOnePass) {
  const ImageRef depth = image(8, VK_FORMAT_D32_SFLOAT);
  graph.add_raster_pass("draw").depth(depth, clear);
  needed_pass().depth_test(depth).fetches(0, depth);
  compile();
  EXPECT_EQ(barrier(1, depth).value().from.stages, use::depth_tests);
  EXPECT_EQ(barrier(1, depth).value().to, (Scope{use::depth_tests | compute,
                                                 VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT |
                                                     VK_ACCESS_2_SHADER_SAMPLED_READ_BIT,
                                                 VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}));
}

TEST_F(PlanTest, AttachmentsThatNobodyReadsAreNotStored) {
  const ImageRef samples = image();
  const ImageRef resolved = image();
  const ImageRef depth = image(8, VK_FORMAT_D32_SFLOAT);
  graph.add_raster_pass("draw").color(samples, clear, resolved).depth(depth, clear);
  needed_pass().samples(0, resolved);
  compile();
  EXPECT_THAT(plan.steps[0].finished, testing::UnorderedElementsAre(samples.index, depth.index));
}

TEST_F(PlanTest, ImportsAreReadFreelyAndLeftAsTheyWereFound) {
  const BufferRef table = graph.import_buffer("table", {});
  const BufferRef host = graph.import_buffer("host", {}, use::host_read);
  const ImageRef history = graph.import_image("history", {}, {});
  graph.add_raster_pass("draw").reads({table}).color(history, keep);
  graph.add_transfer_pass("copy").use(host, use::copy_target);
  compile();
  EXPECT_FALSE(barrier(0, table));
  EXPECT_FALSE(barrier(2, table));
  EXPECT_EQ(barrier(0, history).value().from,
            (Scope{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, 0, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL}));
  EXPECT_EQ(barrier(2, history).value().to.layout, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL);
  EXPECT_EQ(barrier(2, host).value().from.access, VK_ACCESS_2_TRANSFER_WRITE_BIT);
  EXPECT_EQ(barrier(2, host).value().to, use::host_read.scope);
  EXPECT_THAT(plan.placements, IsEmpty());
}

TEST_F(PlanTest, AChainOfPassesNeedsOnlyTwoBlocks) {
  const std::array images{image(16), image(8), image(12), image(4)};
  graph.add_raster_pass("first").color(images[0], clear);
  for (size_t i = 1; i < images.size(); ++i) {
    graph.add_raster_pass("next").samples(0, images[i - 1]).color(images[i], overwrite);
  }
  needed_pass().samples(0, images.back());
  compile();
  ASSERT_EQ(plan.blocks.size(), 2U);
  EXPECT_EQ(plan.blocks[0].size + plan.blocks[1].size, 4U * (16 * 16 + 8 * 8));
  EXPECT_EQ(placement(images[0]).block, placement(images[2]).block);

  const Barrier handover = barrier(2, images[2]).value();
  EXPECT_TRUE(handover.takes_over_memory);
  EXPECT_EQ(handover.from.layout, VK_IMAGE_LAYOUT_UNDEFINED);
  EXPECT_NE(handover.from.stages & VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, 0U);
}

TEST_F(PlanTest, FirstUseOfMemoryWaitsForTheFrameBefore) {
  const BufferRef data = buffer();
  needed_pass().writes({data});
  compile();
  EXPECT_EQ(barrier(0, data).value().from,
            (Scope{VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_WRITE_BIT}));
}

TEST_F(PlanTest, SharesMemoryOnlyBetweenCompatibleTypes) {
  const BufferRef data = buffer(4096);
  const ImageRef compatible = image();
  const ImageRef other = graph.create_image("other", {.levels = 2});
  needed_pass().writes({data});
  needed_pass().color(compatible, clear);
  needed_pass().color(other, clear);
  compile();
  const uint32_t shared = placement(data).block;
  EXPECT_EQ(placement(compatible).block, shared);
  EXPECT_NE(placement(other).block, shared);
  EXPECT_EQ(plan.blocks[shared].alignment, 256U);
  EXPECT_EQ(plan.blocks[shared].memoryTypeBits, 0b001U);
}

}  // namespace
}  // namespace diorama::graph
