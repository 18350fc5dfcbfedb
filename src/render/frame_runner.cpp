#include "render/frame_runner.hpp"

#include <absl/cleanup/cleanup.h>

#include "render/passes/deformation/deformation.hpp"

namespace diorama::render {
namespace {

/// Edges are drawn where no face is, and nearer than their faces, so depth cannot rule them out.
bool tests_occlusion(const Shot& shot) {
  const Options& options = shot.options;
  return !shot.culling_view && !options.trace.enabled && options.culling.occlusion &&
         options.culling.mode != CullingMode::none && options.wireframe.mode == WireframeMode::off;
}

bool follows_last_picture(const Shot& shot) {
  return shot.options.antialiasing.temporal && shot.time_step;
}

/// Rays meet surfaces that the camera does not see.
float least_texture_demand(const Options& options) {
  if (options.trace.enabled) return std::numeric_limits<float>::max();
  return options.rays.enabled ? 256 : 0;
}

/// Passes of one name count as one.
std::vector<PassTime> sum_by_name(std::span<const gpu::Timing> timings) {
  std::vector<PassTime> passes;
  for (const auto& [name, milliseconds] : timings) {
    const auto same = std::ranges::find(passes, name, &PassTime::name);
    (same != passes.end() ? *same : passes.emplace_back(PassTime{name})).milliseconds +=
        milliseconds;
  }
  return passes;
}

}  // namespace

CullingInputs FrameRunner::prepare_culling(graph::Graph& graph, const GpuScene& gpu_scene,
                                           const Shot& shot) const {
  const glm::uvec2 resolution(shot.width, shot.height);
  FrameScene scene = gpu_scene.import(graph);
  scene.ground_height = shot.ground_height.value_or(scene.bounds.min.y);
  if (shot.options.shadows.ground)
    scene.bounds.min.y = std::min(scene.bounds.min.y, scene.ground_height);
  GeometryPath path = choose_path(shot.options, context_.device.adapter());
  // The other paths drop single triangles, which would only look like damage from elsewhere.
  if (shot.culling_view) path = GeometryPath::indirect;
  Box seen = scene.bounds;
  seen.include(scene.sprite_bounds);
  return {.scene = scene,
          .view = add_view(graph, *shot.view, resolution, seen),
          .options = shot.options,
          .adapter = context_.device.adapter(),
          .path = path,
          .capacities = culling_budget_.capacities(scene.buckets, path, resolution),
          .feedback = add_feedback(graph, scene.material_count)};
}

uint32_t FrameRunner::sample_count(const Shot& shot) {
  if (follows_last_picture(shot)) return 1;
  const Options& options = shot.options;
  return options.trace.enabled ? options.trace.samples : options.antialiasing.samples;
}

/// Tells the effects what has changed since the last frame, and returns this one's part.
TemporalSample FrameRunner::plan_sample(const Shot& shot, const FrameView& view, uint32_t sample) {
  const Options& options = shot.options;
  if (!options.rays.enabled && !options.trace.enabled) {
    effects_.ray_scene.reset();
  } else if (!effects_.ray_scene) {
    effects_.ray_scene.emplace(context_);
  } else if (context_.uploader.bytes_written() != uploaded_when_drawn_) {
    effects_.ray_scene->note_change();
    effects_.paths.note_change();
  }
  if (sample == 0 && context_.uploader.bytes_written() != uploaded_when_kept_)
    effects_.history.note_change();
  if (std::exchange(fog_volumes_, shot.fog_volumes) != shot.fog_volumes) note_other_light();
  if (std::exchange(ground_height_, shot.ground_height) != shot.ground_height) note_other_light();
  if (options.trace.enabled) effects_.history.forget();

  const bool continues = sample > 0 || follows_last_picture(shot);
  return options.trace.enabled ? effects_.paths.plan(view, options, continues)
                               : effects_.history.plan(view, options, continues);
}

RunningFrame FrameRunner::draw(const GpuScene& scene, const GpuEnvironment& environment,
                               const Shot& shot, uint32_t sample) {
  graph::Graph graph;
  FrameInputs inputs{.culling = prepare_culling(graph, scene, shot),
                     .environment = environment.import(graph),
                     .overlay = shot.overlay,
                     .fog_volumes = shot.fog_volumes,
                     .passes = shot.passes,
                     .needs_picture = sample + 1 == sample_count(shot),
                     .format = shot.format,
                     .fragment_capacity = fragment_budget_.capacity({shot.width, shot.height})};
  inputs.sample = plan_sample(shot, inputs.culling.view, sample);
  if (shot.culling_view) {
    inputs.frozen =
        add_view(graph, *shot.culling_view, {shot.width, shot.height}, inputs.culling.scene.bounds);
  }
  if (shot.time_step && adapted_stops_)
    inputs.earlier_exposure = {*adapted_stops_, *shot.time_step};
  // A frame that fails would leave images that count as drawn.
  absl::Cleanup forget = [this] {
    forget_drawn();
    effects_.ray_scene.reset();
  };
  if (tests_occlusion(shot)) {
    inputs.culling.pyramid = pyramid_.import(graph, context_.resources, inputs.culling.view);
  }
  const graph::ImageRef picture = add_frame(graph, inputs, effects_);

  RunningFrame frame{.capacities = inputs.culling.capacities,
                     .fragment_capacity = inputs.fragment_capacity,
                     .object_count = inputs.culling.scene.object_count,
                     .samples = inputs.sample.count,
                     .least_texture_demand = least_texture_demand(shot.options),
                     .meters_light = shot.options.tone.automatic};
  if (inputs.needs_picture) {
    frame.readback = std::exchange(spare_readback_, {});
    frame.readback.add_picture(graph, context_.resources, picture, shot.format);
    if (shot.with_data)
      frame.readback.add_data(graph, context_.resources,
                              add_surface_data(graph, inputs.culling, 0.5F));
    frame.has_data = shot.with_data;
    frame.shadow_maps_drawn =
        effects_.shadows.take_redrawn() + effects_.occlusion.source_maps().take_redrawn();
  }
  frame.readback.add_feedback(graph, context_.resources, inputs.culling.feedback);
  frame.submission = executor_.submit(graph);
  uploaded_when_drawn_ = context_.uploader.bytes_written();
  std::move(forget).Cancel();
  return frame;
}

void FrameRunner::keep() {
  effects_.rays.keep();
  effects_.paths.keep();
  effects_.fog.keep();
  effects_.history.keep();
  uploaded_when_kept_ = context_.uploader.bytes_written();
}

RunningFrame FrameRunner::survey(const GpuScene& scene, const Shot& shot) {
  graph::Graph graph;
  const CullingInputs inputs = prepare_culling(graph, scene, shot);
  add_deformation(graph, inputs.scene);
  Culling(graph, inputs).add_survey();
  RunningFrame frame{.capacities = inputs.capacities,
                     .least_texture_demand = least_texture_demand(shot.options)};
  frame.readback.add_feedback(graph, context_.resources, inputs.feedback);
  frame.submission = executor_.submit(graph);
  return frame;
}

Shortage FrameRunner::wait(const RunningFrame& frame) {
  context_.timeline.wait(frame.submission.ticket);
  context_.instance.throw_validation_messages();
  const Counters counters = frame.readback.counters();
  const Shortage at_side = culling_budget_.review(frame.readback.side_counters(), frame.capacities);
  if (at_side.has_grown) {
    effects_.shadows.forget();
    effects_.occlusion.forget();
  }
  return at_side + culling_budget_.review(counters, frame.capacities) +
         fragment_budget_.review(counters, frame.fragment_capacity);
}

void FrameRunner::note(const SceneChanges& changes) {
  effects_.shadows.note_change(changes.region);
  effects_.occlusion.source_maps().note_change(changes.region);
  if (changes.has_other_lights) note_other_light();
  if (changes.is_new) forget_drawn();
}

void FrameRunner::note_other_light() {
  effects_.paths.note_change();
  effects_.history.note_change();
}

void FrameRunner::forget_drawn() {
  pyramid_.forget();
  if (effects_.ray_scene) effects_.ray_scene->note_change();
  effects_.shadows.forget();
  effects_.occlusion.forget();
  effects_.rays.release();
  effects_.paths.note_change();
  effects_.fog.release();
  effects_.history.forget();
}

Picture FrameRunner::take_picture(RunningFrame frame) {
  const Counters counters = frame.readback.counters();
  Picture picture{
      .image = frame.readback.image(),
      .data = frame.has_data ? frame.readback.data() : PixelData(),
      .stats = {.objects = frame.object_count,
                .objects_visible = counters.objects_visible,
                .clusters_drawn = counters.clusters_drawn,
                .triangles_drawn = uint64_t{counters.triangles_high} << 32 | counters.triangles_low,
                .draw_calls = frame.submission.draw_calls,
                .indirect_draws = counters.indirect_draws,
                .shadow_maps_drawn = frame.shadow_maps_drawn,
                .samples = frame.samples,
                .device_memory = context_.resources.memory_in_use(),
                .passes = sum_by_name(*frame.submission.timings)}};
  adapted_stops_ = frame.meters_light ? std::optional(counters.adapted_stops) : std::nullopt;
  spare_readback_ = std::move(frame.readback);
  return picture;
}

}  // namespace diorama::render
