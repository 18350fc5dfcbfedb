#include "diorama/renderer.hpp"

#include <deque>

#include "base/fail.hpp"
#include "plan/picking.hpp"
#include "plan/planner.hpp"
#include "vulkan/open_back_end.hpp"

namespace diorama {

using render::Plan;

/// Passes plans from the planner to the back end, and reports back.
class Renderer::Engine {
 public:
  explicit Engine(const DeviceSettings& settings)
      : back_end_(render::vulkan::open_back_end(settings)),
        planner_(back_end_->abilities(), back_end_->geometry_storage(), back_end_->mip_storage(),
                 settings.cache_folder) {}

  render::BackEnd& back_end() { return *back_end_; }

  Picture render(const Scene& scene, const Shot& wanted) {
    const Shot shot = prepare(scene, wanted);
    if (shot.wait_for_textures && planner_.has_new_textures()) {
      const Plan plan = planner_.plan(shot);
      planner_.demand_textures(back_end_->survey_textures(plan), plan.least_texture_demand);
      planner_.load_textures(scene, shot);
    }
    const uint32_t count = render::sample_count(shot);
    for (uint32_t sample = 0;; ++sample) {
      if (count > 1 && shot.progress) shot.progress({"taking samples", sample, count});
      auto [frame, report] = draw_completely(scene, shot, sample);
      if (sample + 1 < count) continue;
      close(frame);
      return finish(std::move(frame), report);
    }
  }

  void submit(const Scene& scene, const Shot& wanted) {
    const Shot shot = prepare(scene, wanted);
    if (shot.wait_for_textures) {
      planner_.demand_textures({}, std::numeric_limits<float>::max());
      planner_.load_textures(scene, shot);
    }
    Pending frame;
    std::unique_ptr<render::RunningFrame> first_sample;
    for (uint32_t sample = 0; sample < render::sample_count(shot); ++sample) {
      if (sample == 1) first_sample = std::move(frame.running);
      const Plan plan = planner_.plan(shot, sample);
      frame = draw(plan);
      planner_.keep(shot, plan);
    }
    frame.first_sample = std::move(first_sample);
    close(pending_.emplace_back(std::move(frame)));
  }

  Picture collect() {
    if (pending_.empty()) fail(ErrorKind::usage, "there is no submitted picture to collect");
    Pending frame = std::move(pending_.front());
    pending_.pop_front();
    const render::FrameReport report = wait(frame);
    return finish(std::move(frame), report);
  }

  std::optional<Hit> pick(const Scene& scene, const Shot& wanted, glm::vec2 pixel) {
    constexpr float least_alpha = 0.05F;
    const Shot shot = render::shot_around(prepare(scene, wanted), pixel);
    return nearest_hit(scene, shot, back_end_->find_surfaces(planner_.plan(shot), least_alpha));
  }

  void replace_shader(const std::string& name, std::vector<uint32_t> code) {
    back_end_->replace_shader(name, std::move(code));
    planner_.start_over();
  }

 private:
  /// A frame that has been submitted and not yet collected.
  struct Pending {
    std::unique_ptr<render::RunningFrame> running;
    float least_texture_demand = 0.0F;
    std::unique_ptr<render::RunningFrame> first_sample;  // Of several; it draws the shadow maps.
    std::vector<std::string> warnings;
    uint64_t bytes_uploaded = 0;
  };

  Shot prepare(const Scene& scene, const Shot& shot) {
    uploaded_before_ = back_end_->bytes_uploaded();
    return planner_.prepare(scene, shot);
  }

  Pending draw(const Plan& plan) try {
    return {back_end_->draw(plan), plan.least_texture_demand};
  } catch (...) {
    planner_.start_over();
    throw;
  }

  /// Each list's needs show only once those before it fit, and a new texture may uncover more.
  std::pair<Pending, render::FrameReport> draw_completely(const Scene& scene, const Shot& shot,
                                                          uint32_t sample) {
    constexpr int most_attempts = 8;
    for (int attempt = 1;; ++attempt) {
      const Plan plan = planner_.plan(shot, sample);
      Pending frame = draw(plan);
      render::FrameReport report = wait(frame);
      const bool has_sharpened = shot.wait_for_textures && planner_.load_textures(scene, shot);
      if (attempt < most_attempts && (report.shortage.has_grown || has_sharpened)) continue;
      planner_.keep(shot, plan);
      return {std::move(frame), std::move(report)};
    }
  }

  render::FrameReport wait(Pending& frame) {
    render::Shortage shortage;
    if (frame.first_sample) shortage = frame.first_sample->wait().shortage;
    render::FrameReport report = frame.running->wait();
    report.shortage = shortage + report.shortage;
    planner_.demand_textures(report.texture_demand, frame.least_texture_demand);
    return report;
  }

  /// Gives the frame what the host has noted since `prepare`.
  void close(Pending& frame) {
    frame.warnings = planner_.take_warnings();
    frame.bytes_uploaded = back_end_->bytes_uploaded() - uploaded_before_;
  }

  Picture finish(Pending frame, const render::FrameReport& report) {
    planner_.note_exposure(report.adapted_stops);
    Picture picture = frame.running->take_picture();
    picture.stats.bytes_uploaded = frame.bytes_uploaded;
    picture.stats.textures_pending = planner_.count_pending_textures();
    picture.warnings = std::move(frame.warnings);
    if (const auto& [description, has_grown] = report.shortage; !description.empty()) {
      picture.warnings.push_back(fmt::format(
          "{}; {}", description,
          has_grown ? "later ones have room" : "lower the resolution or raise lod.error"));
    }
    return picture;
  }

  std::unique_ptr<render::BackEnd> back_end_;
  render::Planner planner_;
  std::deque<Pending> pending_;
  uint64_t uploaded_before_ = 0;
};

Renderer::Renderer(const DeviceSettings& settings) : engine_(std::make_unique<Engine>(settings)) {}
Renderer::~Renderer() = default;
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;

const DeviceInfo& Renderer::device() const { return engine_->back_end().device(); }

Picture Renderer::render(const Scene& scene, const Shot& shot) {
  return engine_->render(scene, shot);
}

void Renderer::submit(const Scene& scene, const Shot& shot) { engine_->submit(scene, shot); }

Picture Renderer::collect() { return engine_->collect(); }

std::optional<Hit> Renderer::pick(const Scene& scene, const Shot& shot, glm::vec2 pixel) {
  return engine_->pick(scene, shot, pixel);
}

std::vector<float> Renderer::map_tones(ToneMapping curve, std::span<const float> greys) {
  return engine_->back_end().map_tones(curve, greys);
}

void Renderer::replace_shader(const std::string& name, std::vector<uint32_t> code) {
  engine_->replace_shader(name, std::move(code));
}

}  // namespace diorama
