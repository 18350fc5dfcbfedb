#include "native/passes/paths.hpp"

#include "diorama/threads.hpp"

namespace diorama::render::native {
namespace {

struct PathState {
  RayScene scene;
  Plane<StoredMeans> means;
  uint64_t frame = 0;  // That last added to them.
  TracedPicture picture;
};

}  // namespace

const TracedPicture* add_paths(const Frame& frame, const Lighting& lighting) {
  const Plan& plan = frame.plan;
  if (plan.technique != Technique::paths) return nullptr;
  auto& state = frame.lasting.get<PathState>();
  const glm::uvec2 size = plan.view.size();
  state.scene.follow(plan, frame.geometries, frame.stats.passes);
  const bool is_repeated = std::exchange(state.frame, plan.sample.frame) == plan.sample.frame;
  if (plan.sample.number == 0) state.means.resize(size);
  if (!is_repeated || plan.sample.number == 0) {
    const PassTimer timer = frame.time("trace paths");
    const PathJob job{lighting, state.scene, frame.textures, state.means};
    parallel_for(thread_count(), [&](size_t /*thread*/) { frame.kernels.trace_paths(job); });
  }
  if (!plan.output.is_wanted) return nullptr;

  const PassTimer timer = frame.time("show paths");
  state.picture.light.resize(size);
  state.picture.depths.resize(size);
  const TracedJob job{lighting, state.means, nullptr, state.picture};
  for_each_row(size.y, [&](uint32_t y) { frame.kernels.show_paths(job, y); });
  return &state.picture;
}

}  // namespace diorama::render::native
