#include "native/passes/reflections.hpp"

#include "native/passes/history.hpp"

namespace diorama::render::native {
namespace {

struct ReflectionState {
  Rasterizer guide;
  Reflections reflections;
  LightPlane spare;
};

}  // namespace

const Reflections* find_reflections(const Frame& frame) {
  const Plan& plan = frame.plan;
  const History* earlier = earlier_history(frame);
  if (!plan.guide_view || earlier == nullptr) return nullptr;
  const PassTimer timer = frame.time("screen reflections");
  auto& state = frame.lasting.get<ReflectionState>();
  Reflections& reflections = state.reflections;
  const glm::uvec2 size = plan.guide_view->size();
  for (LightPlane* plane :
       {&reflections.faces, &reflections.lobes, &reflections.light, &state.spare})
    plane->resize(size);
  state.guide.draw(frame, *plan.guide_view, Purpose::solid_surfaces);

  const Kernels& kernels = frame.kernels;
  const ReflectionJob job{state.guide.drawn, state.guide.buffer, *earlier, plan.sample.number,
                          reflections};
  parallel_for(job.buffer.grid().count(), [&](size_t tile) { kernels.write_guide(job, tile); });
  for_each_row(size.y, [&](uint32_t y) { kernels.march_reflections(job, y); });
  for (const int stride : {1, 2, 4, 8}) {
    for_each_row(size.y,
                 [&](uint32_t y) { kernels.filter_reflections(job, stride, y, state.spare); });
    std::swap(reflections.light, state.spare);
  }
  return &reflections;
}

}  // namespace diorama::render::native
