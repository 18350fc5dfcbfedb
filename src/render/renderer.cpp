#include "diorama/renderer.hpp"

#include <deque>

#include "base/fail.hpp"
#include "render/queries.hpp"
#include "render/shot_rules.hpp"

namespace diorama {

class Renderer::Engine {
 public:
  explicit Engine(const DeviceSettings& settings)
      : context_(settings), environment_(context_, settings.cache_folder) {}

  const DeviceInfo& device() const { return context_.device.adapter().info; }

  Picture render(const Scene& scene, const Shot& wanted) {
    const Shot shot = prepare(scene, wanted);
    if (shot.wait_for_textures && scene_->textures().has_newcomers()) {
      const render::RunningFrame survey = runner_.survey(*scene_, shot);
      wait(survey);
      load_textures(scene, shot);
    }
    const uint32_t count = render::FrameRunner::sample_count(shot);
    for (uint32_t sample = 0;; ++sample) {
      if (count > 1 && shot.progress) shot.progress({"taking samples", sample, count});
      auto [frame, shortage] = draw_completely(scene, shot, sample);
      keep();
      if (sample + 1 < count) continue;
      close(frame);
      return finish(std::move(frame), shortage);
    }
  }

  void submit(const Scene& scene, const Shot& wanted) {
    const Shot shot = prepare(scene, wanted);
    if (shot.wait_for_textures) {
      scene_->demand({}, std::numeric_limits<float>::max());
      load_textures(scene, shot);
    }
    Pending frame;
    for (uint32_t sample = 0; sample < render::FrameRunner::sample_count(shot); ++sample) {
      if (sample == 1) frame.first_sample = std::move(frame.running);
      frame.running = runner_.draw(*scene_, environment_, shot, sample);
      keep();
    }
    close(pending_.emplace_back(std::move(frame)));
  }

  Picture collect() {
    if (pending_.empty()) fail("there is no submitted picture to collect");
    Pending frame = std::move(pending_.front());
    pending_.pop_front();
    render::Shortage shortage;
    if (frame.first_sample) shortage = runner_.wait(*frame.first_sample);
    shortage = shortage + wait(frame.running);
    return finish(std::move(frame), shortage);
  }

  std::optional<Hit> pick(const Scene& scene, const Shot& wanted, glm::vec2 pixel) {
    const Shot shot = prepare(scene, wanted);
    return queries_.pick(scene, *scene_, runner_, shot, pixel);
  }

  render::Queries& queries() { return queries_; }

  void replace_shader(const std::string& name, std::vector<uint32_t> code) {
    context_.flush();
    context_.pipelines.replace_shader(name, std::move(code));
    runner_.note({.is_new = true});
  }

 private:
  /// A frame that has been submitted and not yet collected.
  struct Pending {
    render::RunningFrame running;
    std::optional<render::RunningFrame> first_sample;  // Of several; it draws the shadow maps.
    std::vector<std::string> warnings;
    uint64_t bytes_uploaded = 0;
  };

  static render::EnvironmentNeeds needs_of(const Options& options) {
    using enum render::EnvironmentNeeds;
    if (options.rays.enabled || options.trace.enabled) return light_table;
    return options.background.mode == BackgroundMode::environment ? panorama : maps;
  }

  /// Brings the device up to date, and returns the shot with its view.
  Shot prepare(const Scene& scene, Shot shot) {
    render::check_shot(shot, context_.device.adapter());
    if (!device().has_ray_queries && std::exchange(shot.options.rays.enabled, false) &&
        !std::exchange(has_told_of_rays_, true)) {
      warnings_.add("{} lacks ray queries, so shadows, occlusion and reflections are rasterised",
                    device().name);
    }
    shot = render::without_conflicts(std::move(shot));
    environment_.update(shot.environment, needs_of(shot.options), shot.progress);
    uploaded_before_ = context_.uploader.bytes_written();
    if (!scene_) scene_.emplace(context_);
    update(scene, shot, [] {});
    if (!shot.wait_for_textures) update(scene, shot, [&] { scene_->textures().stream(warnings_); });
    if (!shot.view) shot.view = frame(scene, static_cast<double>(shot.width) / shot.height);
    const Options::Skinning& skinning = shot.options.skinning;
    if (skinning.skeleton)
      add_skeletons(shot.overlay, scene, skinning.method == SkinningMethod::bind_pose);
    return shot;
  }

  /// Each list's needs show only once those before it fit, and a new texture may uncover more.
  std::pair<Pending, render::Shortage> draw_completely(const Scene& scene, const Shot& shot,
                                                       uint32_t sample) {
    constexpr int most_attempts = 8;
    for (int attempt = 1;; ++attempt) {
      Pending frame{runner_.draw(*scene_, environment_, shot, sample)};
      render::Shortage shortage = wait(frame.running);
      const bool has_sharpened = shot.wait_for_textures && load_textures(scene, shot);
      if (attempt == most_attempts || !(shortage.has_grown || has_sharpened))
        return {std::move(frame), std::move(shortage)};
    }
  }

  void keep() {
    runner_.keep();
    scene_->forget_motions();
  }

  /// Runs `change_textures`, and then mirrors the scene. A failure discards the mirror.
  void update(const Scene& scene, const Shot& shot, absl::FunctionRef<void()> change_textures) {
    try {
      change_textures();
      context_.uploader.finish();
      runner_.note(scene_->update(scene, shot.options, warnings_, shot.progress));
      scene_->select(scene.nodes, shot.overlay.outlined);
    } catch (...) {
      scene_.reset();
      warnings_.take();
      context_.uploader.finish();
      throw;
    }
  }

  /// Returns whether any texture changed.
  bool load_textures(const Scene& scene, const Shot& shot) {
    bool changed = false;
    update(scene, shot, [&] { changed = scene_->textures().load(warnings_, shot.progress); });
    return changed;
  }

  render::Shortage wait(const render::RunningFrame& frame) {
    render::Shortage shortage = runner_.wait(frame);
    const std::span<const float> demand = frame.readback.texture_demand();
    if (scene_) scene_->demand({demand.begin(), demand.end()}, frame.least_texture_demand);
    return shortage;
  }

  /// Gives the frame what the host has noted since `prepare`.
  void close(Pending& frame) {
    frame.warnings = warnings_.take();
    frame.bytes_uploaded = context_.uploader.bytes_written() - uploaded_before_;
  }

  Picture finish(Pending frame, const render::Shortage& shortage) {
    Picture picture = runner_.take_picture(std::move(frame.running));
    picture.stats.bytes_uploaded = frame.bytes_uploaded;
    picture.stats.textures_pending = scene_ ? scene_->textures().count_pending() : 0;
    picture.warnings = std::move(frame.warnings);
    if (!shortage.description.empty()) {
      picture.warnings.push_back(fmt::format(
          "{}; {}", shortage.description,
          shortage.has_grown ? "later ones have room" : "lower the resolution or raise lod.error"));
    }
    return picture;
  }

  gpu::Context context_;
  render::GpuEnvironment environment_;
  std::optional<render::GpuScene> scene_;
  render::FrameRunner runner_{context_};
  render::Queries queries_{context_};
  std::deque<Pending> pending_;
  Warnings warnings_;
  uint64_t uploaded_before_ = 0;
  bool has_told_of_rays_ = false;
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

std::optional<Hit> Renderer::pick(const Scene& scene, const Shot& shot, glm::vec2 pixel) {
  return engine_->pick(scene, shot, pixel);
}

std::vector<float> Renderer::map_tones(ToneMapping curve, std::span<const float> greys) {
  return engine_->queries().map_tones(curve, greys);
}

void Renderer::replace_shader(const std::string& name, std::vector<uint32_t> code) {
  engine_->replace_shader(name, std::move(code));
}

}  // namespace diorama
