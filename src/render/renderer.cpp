#include "diorama/renderer.hpp"

#include <deque>

#include "base/fail.hpp"
#include "graph/executor.hpp"
#include "render/frame.hpp"
#include "render/passes/readback/readback.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama {

class Renderer::Engine {
 public:
  /// A frame that has been submitted and not yet collected.
  struct Pending {
    graph::Submission submission;
    render::Readback readback;
    View view;
    uint32_t fragment_capacity = 0;
    Picture picture;  ///< What is known of it so far.
  };

  explicit Engine(const DeviceSettings& settings)
      : context_(settings), environment_(context_, settings.cache_folder) {}

  const DeviceInfo& device() const { return context_.device.adapter().info; }

  Picture render(const Scene& scene, const Shot& shot) {
    Pending frame = start(scene, shot);
    const uint32_t fragments = wait(frame).transparent_fragments;
    if (fragments > frame.fragment_capacity && fragments_.grow_to(fragments)) {
      frame.submission = draw(shot, frame);
    }
    return finish(std::move(frame));
  }

  void submit(const Scene& scene, const Shot& shot) { pending_.push_back(start(scene, shot)); }

  Picture collect() {
    if (pending_.empty()) fail("there is no submitted picture to collect");
    Pending frame = std::move(pending_.front());
    pending_.pop_front();
    return finish(std::move(frame));
  }

 private:
  void check(const Shot& shot) const {
    const gpu::Capabilities& can = context_.device.capabilities();
    if (std::min(shot.width, shot.height) == 0 ||
        std::max(shot.width, shot.height) > can.max_image_size) {
      fail("cannot draw {}x{} pixels: each side must be from 1 to {}", shot.width, shot.height,
           can.max_image_size);
    }
    if (shot.format == PixelFormat::bc7) fail("a picture's format must be rgba8 or rgba32f");
    validate(shot.options);
    if (shot.options.wireframe.mode != WireframeMode::off && !can.wireframe) {
      fail("{} cannot draw wireframes: it lacks fillModeNonSolid", device().name);
    }
  }

  Pending start(const Scene& scene, const Shot& shot) {
    check(shot);
    const uint64_t uploaded_before = context_.uploader.bytes_written();
    Warnings warnings;
    try {
      if (!scene_) scene_.emplace(context_);
      scene_->update(scene, shot.options.textures, warnings, shot.progress);
    } catch (...) {
      scene_.reset();
      context_.uploader.finish();
      throw;
    }
    environment_.update(shot.environment,
                        shot.options.background.mode == BackgroundMode::environment, shot.progress);

    Pending frame{.readback = std::exchange(spare_readback_, {})};
    const double aspect_ratio = static_cast<double>(shot.width) / shot.height;
    frame.view = shot.view ? *shot.view : diorama::frame(scene, aspect_ratio);
    frame.picture.warnings = warnings.take();
    frame.picture.stats.bytes_uploaded = context_.uploader.bytes_written() - uploaded_before;
    frame.submission = draw(shot, frame);
    return frame;
  }

  graph::Submission draw(const Shot& shot, Pending& frame) {
    const glm::uvec2 resolution(shot.width, shot.height);
    frame.fragment_capacity = fragments_.capacity_for(resolution);

    graph::Graph graph;
    const render::FrameInputs inputs{
        .scene = scene_->import(graph),
        .view = render::add_view(graph, frame.view, resolution, scene_->bounds()),
        .environment = environment_.import(graph),
        .options = shot.options,
        .format = shot.format,
        .fragment_capacity = frame.fragment_capacity};
    const render::FrameOutputs outputs = render::add_frame(graph, inputs);
    frame.readback.add_copy(graph, context_.resources, outputs.picture, shot.format,
                            outputs.counters);
    frame.picture.stats.objects = inputs.scene.object_count;
    return executor_.submit(graph);
  }

  render::Counters wait(const Pending& frame) {
    context_.timeline.wait(frame.submission.ticket);
    context_.instance.throw_validation_messages();
    return frame.readback.counters();
  }

  Picture finish(Pending frame) {
    const render::Counters counters = wait(frame);
    Picture& picture = frame.picture;
    picture.image = frame.readback.image();
    spare_readback_ = std::move(frame.readback);

    FrameStats& stats = picture.stats;
    stats.objects_visible = counters.objects_visible;
    stats.triangles_drawn = uint64_t{counters.triangles_high} << 32 | counters.triangles_low;
    stats.draw_calls = frame.submission.draw_calls;
    stats.indirect_draws = counters.indirect_draws;
    stats.device_memory = context_.resources.memory_in_use();
    for (const auto& [name, time] : *frame.submission.timings) stats.passes.push_back({name, time});

    if (counters.transparent_fragments > frame.fragment_capacity) {
      const bool grew = fragments_.grow_to(counters.transparent_fragments);
      picture.warnings.push_back(fmt::format(
          "only {} of {} transparent fragments fitted in this picture; {}", frame.fragment_capacity,
          counters.transparent_fragments, grew ? "later ones have room" : "lower the resolution"));
    }
    return std::move(picture);
  }

  gpu::Context context_;
  graph::Executor executor_{context_};
  render::GpuEnvironment environment_;
  std::optional<render::GpuScene> scene_;
  render::FragmentBudget fragments_{context_.device.capabilities()};
  render::Readback spare_readback_;
  std::deque<Pending> pending_;
};

Renderer::Renderer(const DeviceSettings& settings) : engine_(std::make_unique<Engine>(settings)) {}
Renderer::~Renderer() = default;
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;

const DeviceInfo& Renderer::device() const { return engine_->device(); }

Picture Renderer::render(const Scene& scene, const Shot& shot) {
  return engine_->render(scene, shot);
}

void Renderer::submit(const Scene& scene, const Shot& shot) { engine_->submit(scene, shot); }

Picture Renderer::collect() { return engine_->collect(); }

}  // namespace diorama
