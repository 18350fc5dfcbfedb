#include "plan/options/shot_rules.hpp"

#include "base/fail.hpp"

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

void check_fog(std::span<const FogVolume> volumes) {
  for (size_t i = 0; i < volumes.size(); ++i) {
    const FogVolume& volume = volumes[i];
    const Affine place = to_affine(volume.transform);
    if (!std::isnormal(glm::determinant(glm::dmat3(place.linear))) ||
        !std::isfinite(glm::length(place.translation))) {
      fail(ErrorKind::usage,
           "fog volume {}: its transform must be finite, and leave it some size each way", i);
    }
    if (!(volume.density >= 0 && std::isfinite(volume.density)))
      fail(ErrorKind::usage, "fog volume {}: its density is {}", i, volume.density);
    const glm::vec4 shares(volume.color, volume.softness);
    if (shares != glm::clamp(shares, 0.0F, 1.0F))
      fail(ErrorKind::usage, "fog volume {}: its colour and its softness must lie from 0 to 1", i);
  }
}

}  // namespace

void check_shot(const Shot& shot, const Abilities& abilities) {
  using enum ErrorKind;
  const bool is_empty = std::min(shot.width, shot.height) == 0;
  if (is_empty || std::max(shot.width, shot.height) > abilities.largest_side) {
    fail(is_empty ? usage : unsupported, "cannot draw {}x{} pixels: each side must be from 1 to {}",
         shot.width, shot.height, abilities.largest_side);
  }
  if (shot.format == PixelFormat::bc7) fail(usage, "a picture's format must be rgba8 or rgba32f");
  if (!(shot.time_step.value_or(0) >= 0)) fail(usage, "the time step is {}", *shot.time_step);
  if (!std::isfinite(shot.ground_height.value_or(0)))
    fail(usage, "the ground's height is not finite");
  if (shot.earlier_view && glm::any(glm::equal(shot.earlier_view->resolution, glm::uvec2(0))))
    fail(usage, "the earlier view has no resolution");
  validate(shot.options);
  check_fog(shot.fog_volumes);
  if (shot.options.wireframe.mode != WireframeMode::off && !abilities.draws_wireframes)
    fail(unsupported, "{} cannot draw wireframes: it lacks fillModeNonSolid", abilities.name);
  if (shot.options.trace.enabled && !abilities.traces_rays) {
    fail(unsupported,
         "{} cannot trace paths: it lacks ray queries (VK_KHR_ray_query); use the quality high",
         abilities.name);
  }
}

Technique technique_of(const Options& options) {
  if (options.trace.enabled) return Technique::paths;
  return options.rays.enabled ? Technique::hybrid : Technique::raster;
}

Options with_paths_for_effects(Options options) {
  if (!std::exchange(options.rays.enabled, false) || options.trace.enabled) return options;
  constexpr int least_paths = 4;
  options.trace.enabled = true;
  options.trace.samples = std::max(2 * options.antialiasing.samples, least_paths);
  return options;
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
