#include "vulkan/frame_runner.hpp"

#include <absl/cleanup/cleanup.h>

#include "vulkan/frame_passes.hpp"
#include "vulkan/passes/custom/custom_passes.hpp"
#include "vulkan/passes/deformation/deformation.hpp"

namespace diorama::render::vulkan {

class FrameRunner::Submitted final : public RunningFrame {
 public:
  enum class Output : uint8_t { survey, none, on_device, read_back };

  /// Submits the frame's graph.
  Submitted(FrameRunner& runner, const Frame& frame, Output output = Output::survey,
            graph::ImageRef picture = {})
      : runner_(runner),
        capacities_(frame.capacities),
        fragment_capacity_(frame.fragment_capacity),
        meters_light_(frame.plan.options.tone.automatic),
        data_(output == Output::survey ? std::nullopt : frame.plan.output.data),
        output_(output),
        picture_{.image = {frame.view.size().x, frame.view.size().y, frame.plan.output.format},
                 .stats = {.objects = frame.plan.scene.objects().object_count(),
                           .samples = frame.plan.sample.count,
                           .splats = frame.plan.scene.splats().count()}} {
    gpu::Resources& resources = frame.context.resources;
    if (has_pixels()) pixels_ = runner.spare_pictures_.take(frame.context.timeline);
    if (output == Output::read_back)
      pixels_.add_picture(frame.graph, resources, picture, frame.plan.output.format);
    if (data_) pixels_.add_data(frame.graph, resources, add_surface_data(frame), *data_);
    feedback_ = runner.spare_feedback_.take(frame.context.timeline);
    feedback_.add_feedback(frame.graph, resources, frame.feedback);
    submission_ = runner.executor_.submit(frame.graph);
    if (output <= Output::none) return;
    picture_.stats.shadow_maps_drawn = std::exchange(runner.shadow_maps_drawn_, 0);
    picture_.stats.resources_created =
        resources.created_count() -
        std::exchange(runner.resources_reported_, resources.created_count());
  }
  ~Submitted() override {
    runner_.spare_feedback_.give(std::move(feedback_), submission_.ticket);
    if (has_pixels()) runner_.spare_pictures_.give(std::move(pixels_), submission_.ticket);
  }
  Submitted(const Submitted&) = delete;
  Submitted& operator=(const Submitted&) = delete;

  /// For a frame that culls all that its picture will.
  void review_draws_against(DrawLimits limits) { draw_limits_ = std::move(limits); }

  FrameReport wait() override {
    runner_.context_.timeline.wait(submission_.ticket);
    runner_.context_.instance.throw_validation_messages();
    const Shortage at_side = review_culling(true);
    if (at_side.has_grown) runner_.side_overflow_ = next_revision();
    const Counters counters = feedback_.counters();
    return {at_side + review_culling(false) +
                runner_.fragment_budget_.review(counters, fragment_capacity_),
            feedback_.texture_demand(),
            meters_light_ ? std::optional(counters.adapted_stops) : std::nullopt};
  }

  Picture take_picture() override {
    const Counters counters = feedback_.counters();
    FrameStats& stats = picture_.stats;
    stats.objects_visible = counters.objects_visible;
    stats.clusters_drawn = counters.clusters_drawn;
    stats.triangles_drawn = uint64_t{counters.triangles_high} << 32 | counters.triangles_low;
    stats.draw_calls = submission_.draw_calls;
    stats.indirect_draws = counters.indirect_draws;
    stats.device_memory = runner_.context_.resources.memory_in_use();
    stats.recording_threads = submission_.recording_threads;
    for (const auto& [name, queue, milliseconds] : *submission_.timings)
      add_pass_time(stats.passes, name, milliseconds,
                    queue == gpu::Queue::compute ? "compute" : "graphics");
    if (output_ == Output::read_back) picture_.image = pixels_.image();
    return std::move(picture_);
  }

  PixelData take_data() override { return data_ ? pixels_.data(*data_) : PixelData(); }

 private:
  bool has_pixels() const { return output_ > Output::none || data_; }

  Shortage review_culling(bool of_side_views) {
    Shortage lists = runner_.culling_budget_.review(feedback_.counters(of_side_views), capacities_);
    if (!draw_limits_) return lists;
    return lists + runner_.draw_limits_.review(feedback_.most_draws(of_side_views), of_side_views,
                                               *draw_limits_);
  }

  FrameRunner& runner_;
  ListCapacities capacities_;
  uint32_t fragment_capacity_;
  std::optional<DrawLimits> draw_limits_;
  bool meters_light_;
  std::optional<DataPlan> data_;
  Output output_;
  Picture picture_;
  Readback pixels_;
  Readback feedback_;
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
      .feedback = add_feedback(graph, {static_cast<uint32_t>(scene.buckets.size()),
                                       static_cast<uint32_t>(plan.scene.materials().size())}),
      .path = path,
      .capacities = culling_budget_.capacities(scene.buckets, path, view.size()),
      .fragment_capacity = fragment_budget_.capacity(view.size()),
      .side_overflow = side_overflow_,
      .shadow_maps_drawn = shadow_maps_drawn_};
}

std::unique_ptr<RunningFrame> FrameRunner::draw(const Plan& plan, const VulkanTarget* target) {
  // A frame that fails would leave images that count as drawn.
  absl::Cleanup on_failure = [this] { forget(); };
  check_custom_passes(plan.output.passes);
  graph::Graph graph;
  Frame frame = begin_frame(graph, plan);
  draw_limits_.follow(plan.revisions.layout);
  frame.draw_limits = draw_limits_;
  HostWork host(frame, target);
  const graph::ImageRef picture = add_frame(frame, host);
  const Submitted::Output place =
      target != nullptr ? Submitted::Output::on_device : Submitted::Output::read_back;
  auto submitted = std::make_unique<Submitted>(
      *this, frame, plan.output.is_wanted ? place : Submitted::Output::none, picture);
  if (context_.device.preferences().tight_draw_counts && picture)
    submitted->review_draws_against(frame.draw_limits);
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
  return Submitted(*this, frame).wait().texture_demand;
}

}  // namespace diorama::render::vulkan
