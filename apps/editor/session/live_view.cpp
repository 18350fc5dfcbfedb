#include "session/live_view.hpp"

#include <cmath>

namespace diorama::editor {
namespace {

constexpr const char* drawing = "draw";

/// The seconds after which a picture counts as at rest.
constexpr double rest_delay = 0.2;

bool moves_between(const Shot& a, const Shot& b) {
  return a.view != b.view || a.width != b.width || a.height != b.height;
}

bool looks_the_same(const Shot& a, const Shot& b) {
  return !moves_between(a, b) && a.options == b.options && a.overlay == b.overlay &&
         a.culling_view == b.culling_view && a.ground_height == b.ground_height &&
         a.fog_volumes == b.fog_volumes && a.sections == b.sections && a.isolated == b.isolated &&
         a.environment.pixels.data() == b.environment.pixels.data();
}

/// Whether a picture builds on the last even if something has changed.
bool follows_changes(const Options& options) {
  return options.antialiasing.temporal || options.rays.enabled || options.reflections.screen;
}

uint32_t samples_at_rest(const Shot& shot) {
  const Options& options = shot.options;
  const bool shows_light = options.debug.view == DebugView::off && !shot.culling_view &&
                           options.wireframe.mode != WireframeMode::only;
  if (options.trace.enabled && shows_light) return options.trace.samples;
  return std::max(options.antialiasing.samples, follows_changes(options) ? 16 : 1);
}

}  // namespace

void LiveView::show(Scene scene, StandIns stand_ins) {
  next_scene_ = std::move(scene);
  stand_ins_ = std::move(stand_ins);
  has_new_stand_ins_ = true;
  queries_.clear();
}

void LiveView::add_stand_ins(const std::function<void(StandIns&)>& add) {
  add(stand_ins_);
  has_new_stand_ins_ = true;
}

/// Returns whether the pose changed.
bool LiveView::catch_up(Document& document, Playback& playback) {
  if (next_scene_) {
    scene_ = *std::exchange(next_scene_, std::nullopt);
    is_stale_ = true;
    is_warm_ = false;
  }
  const std::vector<Change> changes = document.take_changes();
  if (!changes.empty()) playback.release(scene_);
  for (const Change& change : changes) replay(change, scene_);
  is_stale_ |= !changes.empty();
  if (std::exchange(has_new_stand_ins_, false) || !changes.empty()) {
    if (stand_ins_.put_into(scene_)) is_stale_ = true;
  }

  const double time = now();
  bool has_moved = true;
  notices_.attempt([&] {
    has_moved =
        playback.pose(scene_, document.scene(), std::min(time - last_pose_.value_or(time), 1.0));
  });
  last_pose_ = playback.is_running() ? std::optional(time) : std::nullopt;
  return has_moved;
}

void LiveView::update(Document& document, Playback& playback, const Shot& shot, bool is_dragging) {
  if (jobs_.is_busy(drawing)) return;
  const bool has_moved = catch_up(document, playback);
  if (!queries_.empty()) {
    run("", [this, query = std::move(queries_.front())](const ProgressCallback& /*progress*/) {
      return query(renderer(), scene_);
    });
    queries_.pop_front();
    is_stale_ |= has_moved;
    return;
  }

  const bool has_changed =
      std::exchange(is_stale_, false) || has_moved || !looks_the_same(shot, shot_);
  if (has_changed && is_warm_ && (has_moved || is_dragging || moves_between(shot, shot_)))
    last_motion_ = now();
  const bool is_moving = now() - last_motion_ < rest_delay;
  shot_ = shot;
  if (has_changed) {
    draw(shot, is_moving ? pacer_.scale() : 1, follows_changes(shot.options), is_moving);
  } else if (!is_moving && needs_refining()) {
    draw(shot, 1, last_frame_.picture.stats.textures_pending == 0);
  }
}

bool LiveView::needs_refining() const {
  const FrameStats& stats = last_frame_.picture.stats;
  const Options& options = shot_.options;
  const bool takes_samples = options.debug.view < DebugView::layers;
  return !has_failed_ &&
         (last_frame_.scale < 1 || !last_frame_.was_awaited || stats.textures_pending > 0 ||
          (takes_samples && stats.samples < samples_at_rest(shot_)));
}

bool LiveView::is_settled() const {
  return !jobs_.is_busy(drawing) && !is_stale_ && !next_scene_ && !has_new_stand_ins_ &&
         queries_.empty() && !needs_refining();
}

bool LiveView::is_drawing_motion() const {
  return jobs_.is_busy(drawing) && now() - last_motion_ < rest_delay;
}

Renderer& LiveView::renderer() {
  if (shared_) return shared_->renderer(device_);
  return renderer_ ? *renderer_ : renderer_.emplace(device_);
}

void LiveView::draw(Shot shot, float scale, bool continues, bool is_moving) {
  const auto scaled = [&](uint32_t side) {
    return std::max<uint32_t>(std::lround(side * scale), 1);
  };
  shot.width = scaled(shot.width);
  shot.height = scaled(shot.height);
  shot.overlay.outline_width = std::max(shot.overlay.outline_width * scale, 1.0F);
  shot.options.edges.width = std::max(shot.options.edges.width * scale, 0.1F);
  shot.wait_for_textures = false;
  // The samples of a still picture are shown as they come.
  Options::Antialiasing& antialiasing = shot.options.antialiasing;
  antialiasing = {antialiasing.msaa, 1, samples_at_rest(shot) > 1};
  shot.options.trace.samples = 1;
  const double elapsed = now() - std::exchange(last_start_, now());
  if (continues) shot.time_step = std::max(elapsed, 0.0);

  const auto target = shared_
                          ? shared_->next_target({shot.width, shot.height}, last_frame_.on_canvas)
                          : SharedDevice::Target();
  const bool waits = !shared_ || !is_moving;
  run(is_warm_ ? "" : "Drawing",
      [=, this](const ProgressCallback& progress) mutable -> Jobs::Sequel {
        shot.progress = progress;
        const double start = now();
        LiveFrame frame{
            shared_ ? shared_->draw(scene_, shot, target, waits) : renderer_->render(scene_, shot),
            *shot.view,
            scale,
            0,
            target.picture,
            waits};
        frame.milliseconds = 1000 * (now() - start);
        return [this, frame] { accept(frame); };
      });
}

void LiveView::run(const std::string& label,
                   const std::function<Jobs::Sequel(const ProgressCallback&)>& work) {
  jobs_.start(
      drawing, label,
      [this, work](const ProgressCallback& progress) {
        renderer();
        return work(progress);
      },
      [this](const std::string& message) {
        has_failed_ = true;
        notices_.fail(message);
      });
}

void LiveView::accept(LiveFrame frame) {
  constexpr size_t frames_plotted = 120;
  device_name_ = renderer().device().name;
  has_failed_ = false;
  notices_.warn(frame.picture.warnings);
  if (std::exchange(is_warm_, true)) {
    pacer_.note(frame.scale, frame.milliseconds);
    if (frame_times_.size() == frames_plotted) frame_times_.erase(frame_times_.begin());
    frame_times_.push_back(static_cast<float>(frame.milliseconds));
  }
  last_frame_ = std::move(frame);
  ++frame_count_;
}

}  // namespace diorama::editor
