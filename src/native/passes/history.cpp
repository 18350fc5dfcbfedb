#include "native/passes/history.hpp"

namespace diorama::render::native {
namespace {

struct WaysBack : LightPlane {};

/// Null if no object has moved.
const LightPlane* find_motion(const Frame& frame, const Rasterizer& picture) {
  const SceneMirror& scene = frame.plan.scene;
  if (scene.objects().motions().empty()) return nullptr;
  const MotionJob job{picture.drawn, picture.buffer, scene, frame.lasting.get<WaysBack>()};
  job.ways_back.resize(frame.plan.view.size());
  parallel_for(picture.buffer.grid().count(),
               [&](size_t tile) { frame.kernels.find_motion(job, tile); });
  return &job.ways_back;
}

}  // namespace

const History* earlier_history(const Frame& frame) {
  const TemporalSample& sample = frame.plan.sample;
  if (!sample.has_earlier()) return nullptr;
  return frame.lasting.get<PingPong<History>>().before(sample.frame);
}

const LightPlane& blend_history(const Frame& frame, const Rasterizer& picture,
                                const LightPlane& light, const Plane<float>& distances) {
  const Plan& plan = frame.plan;
  const PassTimer timer = frame.time("temporal");
  const History* earlier = earlier_history(frame);
  History& next = frame.lasting.get<PingPong<History>>().of(plan.sample.frame);
  next.light.resize(light.size());
  next.distances.resize(light.size());
  next.view = plan.view;
  const bool follows = earlier != nullptr && plan.sample.mode == history_follow;
  const HistoryJob job{plan,    light, distances, follows ? find_motion(frame, picture) : nullptr,
                       earlier, next};
  for_each_row(light.size().y, [&](uint32_t y) { frame.kernels.blend_history(job, y); });
  return next.light;
}

}  // namespace diorama::render::native
