#pragma once

#include "diorama/cache.hpp"
#include "model/extents.hpp"
#include "model/measurement.hpp"
#include "model/navigator.hpp"
#include "session/file_watch.hpp"
#include "session/live_view.hpp"
#include "session/recovery.hpp"
#include "session/survey.hpp"

namespace diorama::editor {

/// How the scene is looked at. None of it is saved with the scene.
struct Look {
  glm::uvec2 resolution{1280, 720};
  Options options;
  Image environment;
  std::filesystem::path environment_file;
  std::vector<FogVolume> fog_volumes;
  std::optional<View> frozen_view;
  bool has_grid = true;
  Box bounds{glm::dvec3(0), glm::dvec3(0)};  ///< Of the scene when it was opened.
  std::vector<Section> sections;
  Selection isolated;
  std::vector<Measurement> measurements;  ///< The last may be incomplete.
  size_t scene_unit = Units().of_scene;
  std::optional<size_t> shown_unit;  ///< By default, one that fits the scene.

  Units units() const {
    return {scene_unit, shown_unit.value_or(fitting_unit(glm::length(bounds.size()), scene_unit))};
  }
};

/// All that an editor holds and does, apart from its window. It is for one thread; its slow work
/// goes to others, and takes effect in `Jobs::finish`. Failures go to `notices`.
class Session {
 public:
  using Path = std::filesystem::path;

  Session(std::function<void()> wake, const DeviceSettings& device, CacheOptions cache = {});
  ~Session() { jobs.stop(); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Replaces the document, once the file has loaded; the rest are then added to it. No file means
  /// the demo scene.
  void open(std::vector<Path> files, const LoadOptions& options = {.usual_up = true});
  /// Opens the next model in the folder of the last that was asked for, or the one before.
  void open_neighbour(bool is_next);
  /// Replaces the document by `recovery.lost`.
  void recover();
  /// Opens the file again, and keeps the view.
  void reload();
  /// Opens it again with the next of the common up axes.
  void try_next_up_axis();
  void add(const Path& file, const LoadOptions& options = {.usual_up = true});
  void load_environment(const Path& file);
  /// `then` follows if it succeeds.
  void save(const Path& file, std::function<void()> then = {});
  void save_screenshot(const Path& file);
  /// Merges by material under each selected node, or with no selection in the whole scene.
  void merge();
  /// Ends the work in hand, for good. Unsaved edits are given up.
  void close();

  /// Reloads if the scene's files have changed, unless that would lose edits. Returns whether they
  /// have. Call it now and then.
  bool check_files();

  /// The view without the editor's guides.
  Shot shot() const;
  double aspect_ratio() const { return static_cast<double>(look.resolution.x) / look.resolution.y; }
  /// Frames the selection, or else everything.
  void frame_selection();
  void frame_everything();
  /// Shows the selection alone, or everything again.
  void toggle_isolation();
  void look_through_next_camera();
  /// Keeps up with a camera of the file that is animated or edited.
  void follow_file_camera();

  /// Empty for the demo scene.
  const Path& path() const { return path_; }
  /// Those with which that file must be loaded to look as it does here.
  const LoadOptions& load_options() const { return load_; }
  /// Changes with each document.
  uint64_t generation() const { return generation_; }

  Jobs jobs;
  Notices notices;
  Document document;
  Navigator navigator;
  Playback playback;
  Extents extents;
  Look look;
  LiveView live;
  Survey survey{jobs};
  Recovery recovery{jobs, notices};
  bool has_changed_on_disk = false;  ///< While there were edits to lose.

 private:
  struct Opened;
  struct Opening {
    Path file;
    LoadOptions options;
    bool keeps_view = false;
    std::vector<Path> more;
  };

  /// The shown copy if it has a pose, though that may lack the newest nodes.
  const Scene& posed_scene() const {
    return playback.is_posing() ? live.scene() : document.scene();
  }
  void frame_shown(const Selection& selection);
  void start_opening(const Opening& opening);
  void load_source(const Opening& opening, const std::shared_ptr<const Scene>& baked);
  void adopt(Opened& opened, const Opening& opening);
  void bake(const Path& file, const LoadOptions& options, const Scene& source);

  LoadOptions load_;  // Those that `path_` needs.
  CacheOptions cache_;
  Opening last_asked_;  // It may have failed.
  Path path_;
  FileWatch watch_;
  uint64_t generation_ = 0;
  std::pair<uint64_t, uint64_t> camera_moment_;
  uint64_t replaceable_state_ = 0;  // Of the document, when another was asked for.
};

}  // namespace diorama::editor
