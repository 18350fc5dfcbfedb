#include "vulkan/frame_runner.hpp"

#include <absl/cleanup/cleanup.h>

#include "vulkan/frame_passes.hpp"
#include "vulkan/passes/custom/custom_passes.hpp"
#include "vulkan/passes/deformation/deformation.hpp"

namespace diorama::render::vulkan {

class FrameRunner::Submitted final : public RunningFrame {
 public:
  /// Submits the frame's graph. `picture` is null if none is to be read back.
  Submitted(FrameRunner& runner, const Frame& frame, graph::ImageRef picture)
      : runner_(runner),
        capacities_(frame.capacities),
        fragment_capacity_(frame.fragment_capacity),
        meters_light_(frame.plan.options.tone.automatic),
        has_data_(frame.plan.output.with_data),
        stats_{.objects = frame.plan.scene.objects().object_count(),
               .samples = frame.plan.sample.count,
               .splats = frame.plan.scene.splats().count()} {
    gpu::Resources& resources = frame.context.resources;
    if (picture) {
      readback_ = std::exchange(runner.spare_readback_, {});
      readback_.add_picture(frame.graph, resources, picture, frame.plan.output.format);
      if (has_data_) readback_.add_data(frame.graph, resources, add_surface_data(frame, 0.5F));
      stats_.shadow_maps_drawn = std::exchange(runner.shadow_maps_drawn_, 0);
    }
    readback_.add_feedback(frame.graph, resources, frame.feedback);
    submission_ = runner.executor_.submit(frame.graph);
  }

  FrameReport wait() override {
    runner_.context_.timeline.wait(submission_.ticket);
    runner_.context_.instance.throw_validation_messages();
    const Counters counters = readback_.counters();
    const Shortage at_side = runner_.culling_budget_.review(readback_.side_counters(), capacities_);
    if (at_side.has_grown) runner_.side_overflow_ = next_revision();
    const std::span<const float> demand = readback_.texture_demand();
    return {at_side + runner_.culling_budget_.review(counters, capacities_) +
                runner_.fragment_budget_.review(counters, fragment_capacity_),
            {demand.begin(), demand.end()},
            meters_light_ ? std::optional(counters.adapted_stops) : std::nullopt};
  }

  Picture take_picture() override {
    const Counters counters = readback_.counters();
    stats_.objects_visible = counters.objects_visible;
    stats_.clusters_drawn = counters.clusters_drawn;
    stats_.triangles_drawn = uint64_t{counters.triangles_high} << 32 | counters.triangles_low;
    stats_.draw_calls = submission_.draw_calls;
    stats_.indirect_draws = counters.indirect_draws;
    stats_.device_memory = runner_.context_.resources.memory_in_use();
    for (const auto& [name, milliseconds] : *submission_.timings)
      add_pass_time(stats_.passes, name, milliseconds);
    Picture picture{readback_.image(), has_data_ ? readback_.data() : PixelData(), stats_};
    runner_.spare_readback_ = std::move(readback_);
    return picture;
  }

 private:
  FrameRunner& runner_;
  ListCapacities capacities_;
  uint32_t fragment_capacity_;
  bool meters_light_;
  bool has_data_;
  FrameStats stats_;
  Readback readback_;
  graph::Submission submission_;
};

Frame FrameRunner::begin_frame(graph::Graph& graph, const Plan& plan) {
  const uint64_t written = context_.uploader.bytes_written();
  const FrameEnvironment environment = environment_.import(graph, plan);
  environment_bytes_ += context_.uploader.bytes_written() - written;

  const FrameScene scene = scene_.import(graph, plan.scene);
  const FrameView view = add_view(graph, plan.view);
  const GeometryPath path = choose_path(plan, context_.device.adapter());
  return {
      .graph = graph,
      .plan = plan,
      .context = context_,
      .lasting = lasting_,
      .scene = scene,
      .environment = environment,
      .view = view,
      .jittered_view = plan.jittered_view == plan.view ? view : add_view(graph, plan.jittered_view),
      .feedback = add_feedback(graph, static_cast<uint32_t>(plan.scene.materials().size())),
      .path = path,
      .capacities = culling_budget_.capacities(scene.buckets, path, view.size()),
      .fragment_capacity = fragment_budget_.capacity(view.size()),
      .side_overflow = side_overflow_,
      .shadow_maps_drawn = shadow_maps_drawn_};
}

std::unique_ptr<RunningFrame> FrameRunner::draw(const Plan& plan) {
  // A frame that fails would leave images that count as drawn.
  absl::Cleanup on_failure = [this] { forget(); };
  check_custom_passes(plan.output.passes);
  graph::Graph graph;
  const Frame frame = begin_frame(graph, plan);
  const graph::ImageRef picture = add_frame(frame);
  auto submitted = std::make_unique<Submitted>(*this, frame,
                                               plan.output.is_wanted ? picture : graph::ImageRef());
  lasting_.end_frame();
  std::move(on_failure).Cancel();
  return submitted;
}

std::vector<float> FrameRunner::survey_textures(const Plan& plan) {
  graph::Graph graph;
  const Frame frame = begin_frame(graph, plan);
  add_deformation(frame);
  Culling(frame, {.view = frame.view,
                  .counters = frame.feedback.counters,
                  .multisampled = plan.options.antialiasing.msaa})
      .add_survey();
  return Submitted(*this, frame, {}).wait().texture_demand;
}

}  // namespace diorama::render::vulkan
