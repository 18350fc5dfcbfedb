#include <random>

#include <gmock/gmock.h>

#include "graph/schedule.hpp"
#include "hazards.hpp"

namespace diorama::graph {
namespace {

constexpr VkPipelineStageFlags2 computing = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
constexpr VkPipelineStageFlags2 shading = VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT;

Plan plan_for(const Graph& graph, bool has_compute_queue = true) {
  const auto needs = [](const decltype(Resource::desc)& desc) {
    const auto* buffer = std::get_if<gpu::BufferDesc>(&desc);
    return VkMemoryRequirements{buffer != nullptr ? buffer->size : 50, 16, 1};
  };
  return make_plan(graph, needs, has_compute_queue);
}

Use random_use(std::mt19937& random, bool is_image, bool is_async) {
  const VkPipelineStageFlags2 stages = is_async || random() % 2 == 0 ? computing : shading;
  const Use uses[] = {use::storage_read(stages),
                      use::storage_update(stages),
                      use::storage_write(stages),
                      use::copy_source,
                      use::copy_target,
                      is_image ? use::sampled(stages) : use::indirect,
                      is_image ? use::color_target : use::indices};
  return uses[random() % (is_async ? 6 : 7)];
}

Graph random_graph(std::mt19937& random) {
  Graph graph;
  graph.import_buffer("kept", {});
  graph.import_image("kept", {}, {});
  graph.import_image("shared", {}, {.is_shared = true});
  for (int i = 0; i < 14; ++i) {
    const bool is_async = random() % 3 == 0;
    const auto add = [&] { return graph.add_compute_pass("pass"); };
    PassBuilder pass = is_async ? graph.on_compute_queue(add) : add();
    const auto count = static_cast<uint32_t>(graph.resources().size());
    for (uint32_t index = 0; index < count; ++index) {
      if (random() % count < 2)
        pass.use(BufferRef{index},
                 random_use(random, graph.resources()[index].is_image(), is_async));
    }
    if (random() % 3 == 0) pass.writes({graph.create_buffer("buffer", random() % 99)});
    if (random() % 3 == 0) pass.use(graph.create_image("image", {}), use::copy_target);
    if (random() % 9 == 0) pass.ends_submission();
  }
  return graph;
}

/// Calls `visit` with each plan that lacks one wait, barrier or release of `plan`.
void for_each_spoiled(const Plan& plan,
                      const std::function<void(const Plan&, bool is_wait)>& visit) {
  const auto without_each = [&](const auto& list_of) {
    for (size_t i = 0;; ++i) {
      Plan spoiled = plan;
      std::vector<Barrier>& list = list_of(spoiled);
      if (i == list.size()) return;
      list.erase(list.begin() + i);
      visit(spoiled, false);
    }
  };
  without_each([](Plan& one) -> auto& { return one.initial_releases; });
  without_each([](Plan& one) -> auto& { return one.final_barriers; });
  for (size_t step = 0; step < plan.steps.size(); ++step) {
    without_each([&](Plan& one) -> auto& { return one.steps[step].barriers; });
    without_each([&](Plan& one) -> auto& { return one.steps[step].releases; });
    Plan spoiled = plan;
    if (std::exchange(spoiled.steps[step].waits_for, std::nullopt)) visit(spoiled, true);
  }
}

TEST(Queues, RandomPlansHaveNoHazardOnOneQueueOrTwo) {
  std::mt19937 random(1);
  for (int round = 0; round < 600; ++round) {
    const Graph graph = random_graph(random);
    ASSERT_EQ(find_hazard(graph, plan_for(graph, round % 3 != 0)), "") << "round " << round;
  }
}

TEST(Queues, TheCheckerCatchesEachWaitAndBarrierThatIsTakenAway) {
  Graph graph;
  const ImageRef depth = graph.create_image("depth", {});
  const ImageRef fog = graph.import_image("fog", {}, {});
  const BufferRef list = graph.create_buffer("list", 64);
  graph.add_raster_pass("depth").depth(depth, clear);
  graph.on_compute_queue([&] {
    graph.add_compute_pass("list").samples(0, depth).writes({list});
    graph.add_compute_pass("fog").reads({list}).use(fog, use::storage_update(computing));
  });
  graph.add_raster_pass("draw").samples(0, fog).color(graph.import_image("picture", {}, {}), clear);
  const Plan plan = plan_for(graph);
  ASSERT_EQ(find_hazard(graph, plan), "");
  int count = 0;
  for_each_spoiled(plan, [&](const Plan& spoiled, bool /*is_wait*/) {
    // A first use on the compute queue is ordered after the frame before by the wait alone.
    const bool lacks_spare =
        spoiled.steps[1].barriers.size() == 1 && spoiled.steps[1].barriers[0].new_owner;
    EXPECT_EQ(find_hazard(graph, spoiled).empty(), lacks_spare) << count;
    ++count;
  });
  EXPECT_GE(count, 12);
}

// Barriers on buffers cover all memory, so one often makes up for another.
TEST(Queues, TheCheckerCatchesMostOfThatInRandomPlans) {
  std::mt19937 random(2);
  std::array<int, 2> tried{};
  std::array<int, 2> caught{};
  for (int round = 0; round < 30; ++round) {
    const Graph graph = random_graph(random);
    for_each_spoiled(plan_for(graph), [&](const Plan& spoiled, bool is_wait) {
      ++tried[is_wait ? 1 : 0];
      caught[is_wait ? 1 : 0] += find_hazard(graph, spoiled).empty() ? 0 : 1;
    });
  }
  EXPECT_GT(caught[0], 0.6 * tried[0]);
  EXPECT_GT(caught[1], 0.9 * tried[1]);
}

TEST(Queues, IndependentWorkOverlapsInMemoryOfItsOwn) {
  Graph graph;
  const BufferRef scratch = graph.create_buffer("scratch", 64);
  const BufferRef list = graph.create_buffer("list", 64);
  const BufferRef result = graph.import_buffer("result", {});
  graph.add_compute_pass("shadows").writes({scratch}).updates({result});
  graph.on_compute_queue([&] { graph.add_compute_pass("cull").writes({list}); });
  graph.add_compute_pass("draw").reads({list}).updates({result});
  const Plan plan = plan_for(graph);
  EXPECT_EQ(plan.steps[1].queue, gpu::Queue::compute);
  EXPECT_EQ(plan.steps[1].waits_for, frame_start);
  EXPECT_EQ(plan.steps[2].waits_for, 1);
  EXPECT_EQ(plan.blocks.size(), 2U);
  EXPECT_EQ(plan_for(graph, false).blocks.size(), 1U);
  EXPECT_EQ(make_schedule(graph, plan_for(graph, false), 8).parts.size(), 1U);
}

TEST(Queues, AScheduleKeepsEachQueuesOrderAndEveryWait) {
  std::mt19937 random(3);
  for (int round = 0; round < 200; ++round) {
    const Graph graph = random_graph(random);
    const Plan plan = plan_for(graph);
    const Schedule schedule = make_schedule(graph, plan, 4);
    std::vector<size_t> part_of(plan.steps.size(), SIZE_MAX);
    std::vector<std::vector<int>> steps_of(schedule.parts.size());
    for (const graph::Run& run : schedule.runs) {
      for (const uint32_t step : run.steps) steps_of[part_of[step] = run.part].push_back(step);
    }
    gpu::ByQueue<size_t> latest;
    for (int step = 0; step < std::ssize(plan.steps); ++step) {
      const gpu::BatchPart& part = schedule.parts.at(part_of[step]);
      ASSERT_EQ(part.queue, plan.steps[step].queue);
      ASSERT_LE(std::exchange(latest[part.queue], part_of[step]), part_of[step]);
      if (const std::optional<int> awaited = plan.steps[step].waits_for) {
        ASSERT_EQ(steps_of[part_of[step]].front(), step);
        ASSERT_LT(part.after.value(), part_of[step]);
        ASSERT_EQ(steps_of[*part.after].empty() ? frame_start : steps_of[*part.after].back(),
                  *awaited);
      }
    }
    ASSERT_EQ(schedule.parts.back().after.value_or(0), latest[gpu::Queue::compute]);
  }
}

TEST(Queues, OnlyALargeFrameIsRecordedOnSeveralThreads) {
  Graph graph;
  const BufferRef result = graph.import_buffer("result", {});
  const auto threads_with = [&](int more_passes) {
    for (int i = 0; i < more_passes; ++i) graph.add_compute_pass("pass").updates({result});
    return make_schedule(graph, plan_for(graph), 3).thread_count;
  };
  EXPECT_EQ(threads_with(20), 1U);
  EXPECT_EQ(threads_with(900), 3U);
  graph.add_compute_pass("a user's").foreign();
  EXPECT_EQ(threads_with(0), 1U);
}

}  // namespace
}  // namespace diorama::graph
