#include "native/passes/paths.hpp"

#include "diorama/threads.hpp"

namespace diorama::render::native {
namespace {

struct PathState {
  RayScene scene;
  Plane<StoredMeans> means;
  uint64_t frame = 0;  // That last added to them.
  std::array<Plane<StoredTexel>, 2> texels;
  TracedPicture picture;
};

void denoise(const Frame& frame, TracedJob& job, std::array<Plane<StoredTexel>, 2>& planes) {
  const PassTimer timer = frame.time("denoise paths");
  const auto run_pass = [&](uint32_t stride, float noise_left) {
    Plane<StoredTexel>& next = job.texels == planes.data() ? planes[1] : planes[0];
    next.resize(frame.plan.view.size());
    for_each_row(next.size().y, [&](uint32_t y) {
      frame.kernels.denoise_paths(job, static_cast<float>(stride), noise_left, y, next);
    });
    job.texels = &next;
  };
  run_pass(0, 0);
  float noise_left = 1;
  for (uint32_t stride = 1; stride <= widest_denoising_stride;
       stride *= 2, noise_left *= noise_left_by_pass)
    run_pass(stride, noise_left);
}

}  // namespace

std::vector<StoredMeans> copy_paths(Lasting& lasting) {
  const Plane<StoredMeans>& means = lasting.get<PathState>().means;
  return {means.row(0), means.row(means.size().y)};
}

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

  const std::span<const StoredMeans> denoised = plan.output.denoised_paths;
  TracedJob job{lighting, denoised.empty() ? state.means.row(0) : denoised.data()};
  if (plan.denoises_paths()) denoise(frame, job, state.texels);
  const PassTimer timer = frame.time("show paths");
  state.picture.light.resize(size);
  state.picture.depths.resize(size);
  for_each_row(size.y, [&](uint32_t y) { frame.kernels.show_paths(job, y, state.picture); });
  return &state.picture;
}

}  // namespace diorama::render::native
