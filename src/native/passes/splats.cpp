#include "native/passes/splats.hpp"

#include <numeric>

#include "base/bytes.hpp"
#include "plan/splats/splat_order.hpp"

namespace diorama::render::native {
namespace {

constexpr size_t splats_per_task = 1 << 16;

struct SplatState {
  SplatOrder order;
  BinnedSplats binned;
};

void project(const Frame& frame, BinnedSplats& binned) {
  const SplatList& list = frame.plan.scene.splats();
  binned.projected.fit(list.count());
  binned.tiles.fit(list.count());
  parallel_for(list.clouds().size(), [&](size_t i) {
    const ShownCloud& shown = list.clouds()[i];
    const CloudData& cloud = frame.plan.splats->clouds[i];
    const ProjectionJob job{shown.cloud->source,
                            cloud,
                            {&binned.projected[shown.first], cloud.count},
                            {&binned.tiles[shown.first], cloud.count}};
    parallel_chunks(cloud.count, splats_per_task, [&](size_t begin, size_t end) {
      frame.kernels.project_splats(job, begin, end);
    });
  });
}

void bin_run(std::span<const uint32_t> numbers, const Buffer<glm::u16vec4>& all_tiles,
             const TileGrid& grid, BinnedSplats::Run& run) {
  std::vector<glm::u16vec4> tiles(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) tiles[i] = all_tiles[numbers[i]];
  const int columns = grid.columns();
  const auto for_each_tile = [&](size_t i, const auto& visit) {
    for (int y = tiles[i].y; y < tiles[i].w; ++y) {
      for (int x = tiles[i].x; x < tiles[i].z; ++x) visit(run.starts[y * columns + x]);
    }
  };
  // Each tile's entry first counts up to the end of its list, and then back down to its start.
  run.starts.assign(grid.count() + 1, 0);
  for (size_t i = 0; i < numbers.size(); ++i) for_each_tile(i, [](uint32_t& count) { ++count; });
  if (std::reduce(run.starts.begin(), run.starts.end(), uint64_t{0}) > UINT32_MAX)
    throw std::bad_alloc();
  std::partial_sum(run.starts.begin(), run.starts.end(), run.starts.begin());
  run.numbers.resize(run.starts.back());
  for (size_t i = numbers.size(); i-- > 0;)
    for_each_tile(i, [&](uint32_t& start) { run.numbers[--start] = numbers[i]; });
}

}  // namespace

const BinnedSplats& bin_splats(const Frame& frame) {
  const Plan& plan = frame.plan;
  auto& state = frame.lasting.get<SplatState>();
  {
    const PassTimer timer = frame.time("sort splats");
    if (!state.order.update(plan.scene.splats(), plan.revisions.splats, *plan.splats, plan.view))
      return state.binned;
  }
  const PassTimer timer = frame.time("project splats");
  // If this fails, the next frame must not take the old bins for these.
  SplatOrder order = std::exchange(state.order, {});
  project(frame, state.binned);
  const std::span<const uint32_t> numbers = order.numbers();
  state.binned.runs.resize(divide_up(numbers.size(), splats_per_task));
  parallel_chunks(numbers.size(), splats_per_task, [&](size_t begin, size_t end) {
    bin_run(numbers.subspan(begin, end - begin), state.binned.tiles, {plan.view.size()},
            state.binned.runs[begin / splats_per_task]);
  });
  state.order = std::move(order);
  return state.binned;
}

}  // namespace diorama::render::native
