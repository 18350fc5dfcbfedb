#include "render/shot_rules.hpp"

#include "base/fail.hpp"
#include "render/passes/custom/custom_passes.hpp"
#include "render/passes/fog/fog.hpp"

namespace diorama::render {
namespace {

/// A debug view must show true values.
void clear_for_debug_view(Shot& shot) {
  Options& options = shot.options;
  options.bloom = {};
  options.focus = {};
  options.fog = {};
  shot.fog_volumes.clear();
  options.trace.enabled = options.reflections.screen = false;
  if (options.debug.view != DebugView::occlusion) options.rays.enabled = false;
  if (options.debug.view >= DebugView::layers) options.antialiasing = {.msaa = false};
  // Overdraw lists every surface, which one phase of culling must then hold.
  if (options.debug.view == DebugView::overdraw) options.culling.occlusion = false;
  options.tone = {.mapping = ToneMapping::none};
}

}  // namespace

void check_shot(const Shot& shot, const gpu::Adapter& adapter) {
  const gpu::Capabilities& can = adapter.capabilities;
  if (std::min(shot.width, shot.height) == 0 ||
      std::max(shot.width, shot.height) > can.max_image_size) {
    fail("cannot draw {}x{} pixels: each side must be from 1 to {}", shot.width, shot.height,
         can.max_image_size);
  }
  if (shot.format == PixelFormat::bc7) fail("a picture's format must be rgba8 or rgba32f");
  if (!(shot.time_step.value_or(0) >= 0)) fail("the time step is {}", *shot.time_step);
  if (!std::isfinite(shot.ground_height.value_or(0))) fail("the ground's height is not finite");
  validate(shot.options);
  validate(shot.fog_volumes);
  CustomPasses::check(shot.passes);
  if (shot.options.wireframe.mode != WireframeMode::off && !can.wireframe) {
    fail("{} cannot draw wireframes: it lacks fillModeNonSolid", adapter.info.name);
  }
  if (shot.options.trace.enabled && !can.ray_queries) {
    fail("{} cannot trace paths: it lacks ray queries (VK_KHR_ray_query); use the quality high",
         adapter.info.name);
  }
}

Shot without_conflicts(Shot shot) {
  Options& options = shot.options;
  if (options.debug.view != DebugView::off) clear_for_debug_view(shot);
  // These would show the shapes of faces that were culled or are not filled.
  if (shot.culling_view || options.wireframe.mode == WireframeMode::only) {
    options.occlusion.enabled = options.reflections.screen = false;
    options.rays.enabled = options.trace.enabled = false;
  }
  if (options.trace.enabled) options.rays.enabled = options.reflections.screen = false;
  // Reflections of the last frame need one.
  constexpr int least_frames = 4;
  if (options.reflections.screen && !options.rays.enabled && !options.antialiasing.temporal)
    options.antialiasing.samples = std::max(options.antialiasing.samples, least_frames);
  return shot;
}

}  // namespace diorama::render
