#include "native/passes/light.hpp"

#include "native/drawing/rasterizer.hpp"
#include "native/passes/paths.hpp"
#include "native/passes/reflections.hpp"
#include "plan/frame/shadow_cache.hpp"

namespace diorama::render::native {
namespace {

struct ShadowState {
  ShadowCache<Plane<float>> cache;
  Rasterizer rasterizer;
};

HostShadows draw_shadows(const Frame& frame, std::span<const ShadowView> views,
                         ShadowState& state) {
  HostShadows shadows;
  for (auto& [depths, view, must_be_drawn] : state.cache.update(frame.plan, views)) {
    shadows.maps.push_back(
        describe_map(view, frame.plan.view.position, static_cast<uint32_t>(shadows.depths.size())));
    shadows.depths.push_back(&depths);
    if (!must_be_drawn) continue;
    const PassTimer timer = frame.time("shadow casters");
    state.rasterizer.draw(
        frame, view.placed,
        view.has_two_sided_casters() ? Purpose::shadow_of_both_sides : Purpose::shadow);
    state.rasterizer.buffer.copy_depths(depths);
    ++frame.stats.shadow_maps_drawn;
  }
  return shadows;
}

struct OcclusionState {
  ShadowState sources;
  Plane<float> distances;
  std::array<Plane<glm::uvec2>, 2> texels;
  LightPlane joined;
};

const LightPlane* find_occlusion(const Frame& frame, const OcclusionPlan& plan) {
  auto& state = frame.lasting.get<OcclusionState>();
  const HostShadows shadows = draw_shadows(frame, plan.shadow_views, state.sources);
  {
    const PassTimer timer = frame.time("occluders");
    state.sources.rasterizer.draw(frame, plan.view, Purpose::solid_depth);
    state.sources.rasterizer.buffer.copy_depths(state.distances);
  }
  const PassTimer timer = frame.time("occlusion");
  const OcclusionJob job{frame.plan, plan, shadows, state.distances};
  const Kernels& kernels = frame.kernels;
  Plane<glm::uvec2>& result = state.texels[0];
  Plane<glm::uvec2>& between = state.texels[1];
  result.resize(plan.view.size());
  between.resize(plan.view.size());
  const uint32_t height = plan.view.size().y;
  for_each_row(height, [&](uint32_t y) { kernels.find_distances(job, y); });
  for_each_row(height, [&](uint32_t y) { kernels.find_occlusion(job, y, result); });
  for_each_row(height,
               [&](uint32_t y) { kernels.blur_occlusion(job, result, {1, 0}, y, between); });
  for_each_row(height,
               [&](uint32_t y) { kernels.blur_occlusion(job, between, {0, 1}, y, result); });
  state.joined.resize(plan.view.size());
  for_each_row(height, [&](uint32_t y) { kernels.add_volume(job, result, y, state.joined); });
  return &state.joined;
}

struct FogState {
  PingPong<LitFog> light;
  Volume sums;
};

const Volume* find_fog(const Frame& frame, const FogPlan& fog, const Lighting& lighting) {
  const PassTimer timer = frame.time("fog");
  const TemporalSample& sample = frame.plan.sample;
  auto& state = frame.lasting.get<FogState>();
  const auto shape = [&](Volume& volume, uint32_t layer_count) {
    volume.texels.resize({fog.columns.x, fog.columns.y * layer_count});
    volume.layer_count = layer_count;
  };
  LitFog& next = state.light.of(sample.frame);
  shape(next.light, fog_slice_count);
  shape(state.sums, fog_slice_count + 1);
  next.view = frame.plan.view;
  next.slices = fog.slices;
  const FogJob job{lighting, fog,
                   sample.mode != history_start ? state.light.before(sample.frame) : nullptr,
                   next.light, state.sums};
  parallel_for(fog.columns.y,
               [&](size_t y) { frame.kernels.light_fog(job, static_cast<uint32_t>(y)); });
  return &state.sums;
}

}  // namespace

Lighting find_light(const Frame& frame) {
  const Plan& plan = frame.plan;
  Lighting lighting{plan, frame.environment};
  if (!plan.light.shadow_views.empty())
    lighting.shadows =
        draw_shadows(frame, plan.light.shadow_views, frame.lasting.get<ShadowState>());
  if (plan.occlusion) lighting.occlusion = find_occlusion(frame, *plan.occlusion);
  lighting.reflections = find_reflections(frame);
  if (plan.fog) lighting.fog = find_fog(frame, *plan.fog, lighting);
  lighting.traced = add_paths(frame, lighting);
  return lighting;
}

}  // namespace diorama::render::native
