#include "render/presenter.hpp"

#include <chrono>

#include <fmt/format.h>

#include "plan/picking.hpp"
#include "render/open_image_denoise.hpp"

namespace diorama::render {
namespace {

/// Makes a path the last once the shot's time is up.
class TimeLimit {
 public:
  void apply(Shot& shot, uint32_t sample) const {
    Options::Trace& trace = shot.options.trace;
    const std::chrono::duration<float> elapsed = std::chrono::steady_clock::now() - start_;
    if (trace.enabled && trace.time_limit > 0 && elapsed.count() >= trace.time_limit)
      trace.samples = static_cast<int>(sample + 1);
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

Picture Presenter::render(const Scene& scene, const Shot& wanted) {
  Shot shot = prepare(scene, wanted);
  if (shot.wait_for_textures && planner_.has_new_textures()) {
    const Plan plan = planner_.plan(shot);
    planner_.demand_textures(back_end_->survey_textures(plan), plan.least_texture_demand);
    planner_.load_textures(scene, shot);
  }
  PixelData data;
  std::optional<Picture> picture = take_samples(scene, shot, true, data);
  if (!picture) picture = take_samples(scene, shot, false, data);
  picture.value().data = std::move(data);
  return *std::move(picture);
}

/// With `overlaps`, the host prepares each sample between the first and the last while the device
/// draws the one before. Then none of those can be drawn again, so there is no picture if a list of
/// one overflows. `data` is filled unless it has been.
std::optional<Picture> Presenter::take_samples(const Scene& scene, Shot shot, bool overlaps,
                                               PixelData& data) {
  const TimeLimit limit;
  std::optional<Pending> running;
  const auto finishes_whole = [&](std::optional<Pending> frame) {
    if (frame && wait(*frame).shortage.has_grown) return false;
    if (frame && shot.wait_for_textures) planner_.load_textures(scene, shot);
    return true;
  };
  for (uint32_t sample = 0;; ++sample) {
    limit.apply(shot, sample);
    const uint32_t count = sample_count(shot);
    if (count > 1 && shot.progress) shot.progress({"taking samples", sample, count});
    std::optional<Pending> earlier = std::exchange(running, std::nullopt);
    if (overlaps && sample > 0 && sample + 1 < count) {
      const Plan plan = planner_.plan(shot, sample);
      running = draw(plan);
      planner_.keep(shot, plan);
    }
    if (!finishes_whole(std::move(earlier))) {
      planner_.start_over();
      return std::nullopt;
    }
    if (running) continue;
    auto [frame, report] = draw_completely(scene, shot, sample);
    if (data.ids.empty()) data = frame.running->take_data();
    if (sample + 1 < count) continue;
    close(frame);
    return finish(std::move(frame), report);
  }
}

void Presenter::submit(const Scene& scene, const Shot& wanted) {
  Shot shot = prepare(scene, wanted);
  if (shot.wait_for_textures) {
    planner_.demand_textures({}, std::numeric_limits<float>::max());
    planner_.load_textures(scene, shot);
  }
  Pending frame;
  std::unique_ptr<RunningFrame> first_sample;
  const TimeLimit limit;
  for (uint32_t sample = 0; sample < sample_count(shot); ++sample) {
    limit.apply(shot, sample);
    if (sample == 1) first_sample = std::move(frame.running);
    const Plan plan = planner_.plan(shot, sample);
    frame = draw(plan);
    planner_.keep(shot, plan);
  }
  frame.first_sample = std::move(first_sample);
  close(pending_.emplace_back(std::move(frame)));
}

Picture Presenter::collect() {
  Pending frame = std::move(pending_.front());
  pending_.pop_front();
  const FrameReport report = wait(frame);
  PixelData data = (frame.first_sample ? frame.first_sample : frame.running)->take_data();
  Picture picture = finish(std::move(frame), report);
  picture.data = std::move(data);
  return picture;
}

std::optional<Hit> Presenter::pick(const Scene& scene, const Shot& wanted, glm::vec2 pixel) {
  const Shot shot = shot_around(prepare(scene, wanted), pixel);
  Plan plan = planner_.plan(shot);
  // Even a faint surface can be picked, but a ghost lets a click through.
  const float ghost = wanted.isolated.nodes.empty() ? 0 : wanted.options.parts.ghost;
  plan.output.data.value().least_alpha = 0.05F + ghost;
  return nearest_hit(scene, shot, back_end_->find_surfaces(plan));
}

void Presenter::replace_shader(const std::string& name, std::vector<uint32_t> code) {
  back_end_->replace_shader(name, std::move(code));
  planner_.start_over();
}

Shot Presenter::prepare(const Scene& scene, const Shot& shot) {
  uploaded_before_ = back_end_->bytes_uploaded();
  Shot prepared = planner_.prepare(scene, shot);
  uses_open_image_denoise(
      prepared.options);  // If it is missing, that shows before any path is traced.
  return prepared;
}

Presenter::Pending Presenter::draw(const Plan& plan) try {
  if (plan.output.is_wanted && uses_open_image_denoise(plan.options))
    return draw_with_host_denoiser(plan);
  const bool is_denoised = plan.technique == Technique::paths && plan.options.trace.denoise;
  return {back_end_->draw(plan), plan.least_texture_demand, is_denoised ? "built-in" : ""};
} catch (...) {
  planner_.start_over();
  throw;
}

/// The frame is drawn twice: for its paths, and then to show them.
Presenter::Pending Presenter::draw_with_host_denoiser(Plan plan) {
  plan.output.is_wanted = false;
  back_end_->draw(plan)->wait();
  std::vector<StoredMeans> paths = back_end_->read_paths(plan);
  run_open_image_denoise(paths, plan.view.size());
  plan.output.is_wanted = true;
  plan.output.denoised_paths = paths;
  return {back_end_->draw(plan), plan.least_texture_demand, "Open Image Denoise"};
}

/// Each list's needs show only once those before it fit, and a new texture may uncover more.
std::pair<Presenter::Pending, FrameReport> Presenter::draw_completely(const Scene& scene,
                                                                      const Shot& shot,
                                                                      uint32_t sample) {
  constexpr int most_attempts = 8;
  for (int attempt = 1;; ++attempt) {
    const Plan plan = planner_.plan(shot, sample);
    Pending frame = draw(plan);
    FrameReport report = wait(frame);
    const bool has_sharpened = shot.wait_for_textures && planner_.load_textures(scene, shot);
    if (attempt < most_attempts && (report.shortage.has_grown || has_sharpened)) continue;
    planner_.keep(shot, plan);
    return {std::move(frame), std::move(report)};
  }
}

FrameReport Presenter::wait(Pending& frame) {
  Shortage shortage;
  if (frame.first_sample) shortage = frame.first_sample->wait().shortage;
  FrameReport report = frame.running->wait();
  report.shortage = shortage + report.shortage;
  planner_.demand_textures(report.texture_demand, frame.least_texture_demand);
  return report;
}

/// Gives the frame what the host has noted since `prepare`.
void Presenter::close(Pending& frame) {
  frame.warnings = planner_.take_warnings();
  frame.bytes_uploaded = back_end_->bytes_uploaded() - uploaded_before_;
}

Picture Presenter::finish(Pending frame, const FrameReport& report) {
  planner_.note_exposure(report.adapted_stops);
  Picture picture = frame.running->take_picture();
  picture.stats.bytes_uploaded = frame.bytes_uploaded;
  picture.stats.denoiser = frame.denoiser;
  picture.stats.textures_pending = planner_.count_pending_textures();
  picture.stats.is_complete = report.shortage.description.empty();
  picture.warnings = std::move(frame.warnings);
  if (const auto& [description, has_grown] = report.shortage; !description.empty()) {
    picture.warnings.push_back(fmt::format(
        "{}; {}", description,
        has_grown ? "later ones have room" : "lower the resolution or raise lod.error"));
  }
  return picture;
}

}  // namespace diorama::render
