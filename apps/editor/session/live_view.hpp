#pragma once

#include <deque>

#include "diorama/renderer.hpp"
#include "diorama/vulkan.hpp"
#include "model/document.hpp"
#include "model/pacer.hpp"
#include "model/playback.hpp"
#include "model/stand_ins.hpp"
#include "session/notices.hpp"
#include "session/shared_device.hpp"

namespace diorama::editor {

struct LiveFrame {
  Picture picture;
  View view;
  float scale = 1.0F;  ///< Of the resolution that was asked for.
  double milliseconds = 0.0;
  CanvasImageId on_canvas;  ///< Holds the pixels, if the canvas's device drew them.
  bool was_awaited = true;  ///< Otherwise the picture's stats are those of the frame before.
};

/// Draws a posed copy of the document on another thread, so that a slow frame never holds up the
/// window. That copy changes only between frames. It draws nothing while nothing changes.
class LiveView {
 public:
  using Query = std::function<Jobs::Sequel(Renderer&, const Scene&)>;

  LiveView(Jobs& jobs, Notices& notices, DeviceSettings device)
      : jobs_(jobs), notices_(notices), device_(std::move(device)) {}

  /// Draws on the device of `canvas`, straight into its images. Call it before all else. The canvas
  /// must outlive this.
  void share_device_of(Canvas& canvas) { shared_.emplace(canvas); }

  /// `scene` is a copy of a new document's.
  void show(Scene scene, StandIns stand_ins);
  void add_stand_ins(const std::function<void(StandIns&)>& add);

  /// Runs on the other thread before the next frame.
  void ask(Query query) { queries_.push_back(std::move(query)); }
  void redraw() { is_stale_ = true; }

  /// Starts what is due, unless a frame is under way. While `is_dragging` or anything moves, it
  /// lowers the resolution as far as it must.
  void update(Document& document, Playback& playback, const Shot& shot, bool is_dragging);

  /// Whether the last picture is final until something changes.
  bool is_settled() const;
  /// Whether the next picture of a motion is under way.
  bool is_drawing_motion() const;

  /// It may lag behind the document by a frame.
  const Scene& scene() const { return scene_; }

  /// Counts the finished frames.
  uint64_t frame_count() const { return frame_count_; }
  const LiveFrame& last_frame() const { return last_frame_; }
  const std::vector<float>& frame_times() const { return frame_times_; }
  const std::string& device_name() const { return device_name_; }

 private:
  bool catch_up(Document& document, Playback& playback);
  bool needs_refining() const;
  void draw(Shot shot, float scale, bool continues, bool is_moving = false);
  Renderer& renderer();
  void run(const std::string& label,
           const std::function<Jobs::Sequel(const ProgressCallback&)>& work);
  void accept(LiveFrame frame);

  Jobs& jobs_;
  Notices& notices_;
  DeviceSettings device_;
  std::optional<Renderer> renderer_;
  std::optional<SharedDevice> shared_;
  std::string device_name_;
  Scene scene_;
  std::optional<Scene> next_scene_;
  StandIns stand_ins_;
  bool has_new_stand_ins_ = false;
  std::deque<Query> queries_;

  Shot shot_;  // As it was last asked for.
  bool is_stale_ = true;
  bool has_failed_ = false;
  bool is_warm_ = false;  // Whether frames take their usual time.
  double last_motion_ = 0.0;
  std::optional<double> last_pose_;
  double last_start_ = 0.0;
  Pacer pacer_;

  LiveFrame last_frame_;
  uint64_t frame_count_ = 0;
  std::vector<float> frame_times_;
};

}  // namespace diorama::editor
