#include "session/session.hpp"

#include "counts.hpp"
#include "diorama/demo.hpp"
#include "diorama/save.hpp"
#include "input_files.hpp"
#include "model/edits.hpp"
#include "session/model_folder.hpp"
#include "session/recent_files.hpp"

namespace diorama::editor {
namespace {

constexpr const char* loading = "load";
constexpr const char* baking = "bake";
constexpr const char* saving = "save";
constexpr const char* merging = "merge";

std::string label_for(const char* verb, const std::filesystem::path& file) {
  return verb + (" " + (file.empty() ? "the demo scene" : file.filename().string()));
}

bool has_splats(const Scene& scene) { return cli::count_all(scene, cli::splat_count) > 0; }

LoadOptions with_progress(LoadOptions options, const ProgressCallback& progress) {
  options.progress = progress;
  return options;
}

/// What baking needs to know of a source. Its nodes could be many, and are no part of that.
std::shared_ptr<const Scene> meshes_of(const Scene& scene) {
  return std::make_shared<const Scene>(Scene{.meshes = scene.meshes});
}

}  // namespace

/// All that takes time in making a scene the document.
struct Session::Opened {
  Opened(Scene scene, double aspect_ratio)
      : bounds(diorama::bounds(scene)),
        view(frame(scene, aspect_ratio)),
        watch(scene.source.files),
        shown(scene),
        document(std::move(scene)) {}

  Box bounds;
  View view;
  FileWatch watch;
  Scene shown;
  Document document;
  StandIns stand_ins;
};

Session::Session(std::function<void()> wake, const DeviceSettings& device, CacheOptions cache)
    : jobs(std::move(wake)), live(jobs, notices, device), cache_(std::move(cache)) {
  navigator.reset(frame(Box(), aspect_ratio()), {});
}

void Session::open(std::vector<Path> files, const LoadOptions& options) {
  const Path first = files.empty() ? Path() : files.front();
  if (!files.empty()) files.erase(files.begin());
  last_asked_ = {first, options};
  start_opening({first, options, false, std::move(files)});
}

void Session::open_neighbour(bool is_next) {
  const Path file = neighbouring_model(last_asked_.file, is_next);
  if (file.empty()) {
    notices.news = "There is no other model in this folder";
    return;
  }
  LoadOptions options = last_asked_.options;
  options.scene_index.reset();
  options.archive_entry.clear();
  open({file}, options);
}

void Session::recover() {
  jobs.cancel(loading);
  replaceable_state_ = document.state();
  const auto work = [this, folder = recovery.lost,
                     ratio = aspect_ratio()](const ProgressCallback& progress) -> Jobs::Sequel {
    return [this, folder, opened = std::make_shared<Opened>(folder->read(progress), ratio)] {
      last_asked_ = {folder->origin(), {.usual_up = true}};
      adopt(*opened, last_asked_);
      document.mark_saved(0);
      if (recovery.lost == folder) recovery.adopt_lost();
    };
  };
  jobs.start(loading, "Recovering", work, notices.on_error());
}

void Session::reload() { start_opening({path_, load_, true}); }

void Session::try_next_up_axis() {
  LoadOptions options = load_;
  options.up = load_.up == Axis::positive_z   ? Axis::negative_y
               : load_.up == Axis::negative_y ? Axis::positive_y
                                              : Axis::positive_z;
  open({path_}, options);
}

// A bake in the cache is shown at once, while the source, which is what gets edited, is read.
void Session::start_opening(const Opening& opening) {
  jobs.cancel(loading);
  replaceable_state_ = document.state();
  if (opening.file.empty() || opening.keeps_view) return load_source(opening, nullptr);
  const auto work = [=, this,
                     ratio = aspect_ratio()](const ProgressCallback& /*progress*/) -> Jobs::Sequel {
    std::optional<Scene> cached = find_cached(opening.file, opening.options, cache_);
    if (!cached) return [=, this] { load_source(opening, nullptr); };
    const auto baked = std::make_shared<const Scene>(*cached);
    const auto opened = std::make_shared<Opened>(*std::move(cached), ratio);
    opened->document.lock = "The scene can be edited once its source has been read.";
    return [=, this] {
      adopt(*opened, opening);
      load_source({opening.file, opening.options, true, opening.more}, baked);
    };
  };
  jobs.start(loading, label_for("Opening", opening.file), work, notices.on_error());
}

void Session::load_source(const Opening& opening, const std::shared_ptr<const Scene>& baked) {
  const auto work = [=, this,
                     ratio = aspect_ratio()](const ProgressCallback& progress) -> Jobs::Sequel {
    const auto opened = std::make_shared<Opened>(
        opening.file.empty() ? demo_scene()
                             : load_scene(opening.file, with_progress(opening.options, progress)),
        ratio);
    if (baked) {
      opened->stand_ins.add_meshes(opened->shown, *baked);
      opened->stand_ins.add_textures(opened->shown, *baked);
    }
    return [=, this] {
      adopt(*opened, opening);
      if (!baked) bake(opening.file, opening.options, document.scene());
      for (const Path& other : opening.more) add(other, opening.options);
    };
  };
  jobs.start(loading, label_for("Opening", opening.file), work, notices.on_error());
}

void Session::adopt(Opened& opened, const Opening& opening) {
  const Path& file = opening.file;
  if (document.state() != replaceable_state_ && document.is_modified()) {
    throw Error(label_for("Did not open", file) +
                ", because the scene was edited while it loaded.");
  }
  jobs.cancel(baking);
  jobs.cancel(merging);
  // Splats have no depth, so the grid would show through them.
  const bool gets_splats = has_splats(opened.document.scene());
  if (gets_splats != has_splats(document.scene())) look.has_grid = !gets_splats;
  document = std::move(opened.document);
  live.show(std::move(opened.shown), std::move(opened.stand_ins));
  watch_ = std::move(opened.watch);
  path_ = file;
  load_ = opening.options;
  ++generation_;
  has_changed_on_disk = false;
  playback = {};
  extents = {};
  notices.errors.clear();
  notices.warnings = document.scene().source.warnings;
  notices.news.clear();
  look.bounds = opened.bounds.empty() ? Look().bounds : opened.bounds;
  look.isolated = {};
  if (opening.keeps_view) return;
  if (generation_ > 1) look.sections.clear();  // The first model's come from the command line.
  look.measurements.clear();
  look.frozen_view.reset();
  navigator.reset(opened.view, opened.bounds);
  if (!file.empty()) remember_file(file);
}

void Session::bake(const Path& file, const LoadOptions& options, const Scene& source) {
  if (file.empty() || scene_file_type(file) == SceneFileType::dio) return;
  const auto work = [=, this,
                     plain = meshes_of(source)](const ProgressCallback& progress) -> Jobs::Sequel {
    CacheOptions cache = cache_;
    cache.bake.progress = progress;
    const auto baked = meshes_of(load_cached(file, with_progress(options, progress), cache));
    return
        [=, this] { live.add_stand_ins([&](StandIns& all) { all.add_meshes(*plain, *baked); }); };
  };
  jobs.start(baking, label_for("Baking", file), work,
             [this](const std::string& message) { notices.warnings.push_back(message); });
}

void Session::add(const Path& file, const LoadOptions& options) {
  const auto work = [=, this](const ProgressCallback& progress) -> Jobs::Sequel {
    const auto model =
        std::make_shared<const Scene>(load_scene(file, with_progress(options, progress)));
    return [=, this] {
      add_model(document, *model, file.stem());
      notices.warn(model->source.warnings);
      bake(file, options, *model);
    };
  };
  jobs.start(loading, label_for("Adding", file), work, notices.on_error());
}

void Session::load_environment(const Path& file) {
  const auto work = [=, this](const ProgressCallback& /*progress*/) -> Jobs::Sequel {
    return [=, this, image = read_image(file)] {
      look.environment = image;
      look.environment_file = file;
    };
  };
  jobs.start("environment", label_for("Reading", file), work, notices.on_error());
}

void Session::save(const Path& file, std::function<void()> then) {
  if (!document.lock.empty()) return notices.fail(document.lock);
  if (jobs.is_busy(saving)) return notices.fail("The last save has not finished yet.");
  const auto work = [=, this, then = std::move(then), scene = document.snapshot(),
                     state = document.state(),
                     generation = generation_](const ProgressCallback& progress) -> Jobs::Sequel {
    std::vector<std::string> warnings = save_scene(*scene, file, {.progress = progress});
    for (const Path& outside : scene->source.outside_files) {
      warnings.push_back(file.string() + ": holds data of " + outside.string() +
                         ", which lies outside the model's folder");
    }
    return [=, this] {
      notices.warn(warnings);
      notices.news = label_for("Saved", file);
      remember_file(file);
      if (generation != generation_) return;
      document.mark_saved(state);
      path_ = last_asked_.file = file;
      load_ = {};
      watch_ = FileWatch({&file, 1});
      has_changed_on_disk = false;
      if (then) then();
    };
  };
  jobs.start(saving, label_for("Saving", file), work, notices.on_error(), true);
}

void Session::merge() {
  if (!document.lock.empty()) return notices.fail(document.lock);
  jobs.cancel(merging);
  const auto work = [this, scene = document.snapshot(), nodes = document.selection(),
                     state = document.state()](const ProgressCallback& progress) -> Jobs::Sequel {
    return [this, state, patch = plan_merge(*scene, nodes, progress)] {
      if (document.state() != state)
        throw Error("Did not merge, because the scene was edited meanwhile.");
      document.edit("Merge by material", [&](Scene& edited) { patch.apply(edited); });
      notices.news = patch.empty() ? "There was nothing to merge" : "Merged";
    };
  };
  jobs.start(merging, "Merge by material", work, notices.on_error());
}

void Session::close() {
  jobs.stop();
  recovery.discard();
}

void Session::save_screenshot(const Path& file) {
  cli::InputFiles inputs;
  inputs.add_models(named_files(document.scene().source));
  inputs.add(look.environment_file, "the environment");
  Shot still = shot();
  if (image_file_type(file) == ImageFileType::exr) still.format = PixelFormat::rgba32f;
  live.ask([=, this](Renderer& renderer, const Scene& scene) -> Jobs::Sequel {
    inputs.check(file);
    write_image(renderer.render(scene, still).image, file);
    return [=, this] { notices.news = label_for("Saved", file); };
  });
}

bool Session::check_files() {
  if (jobs.is_busy(saving) || jobs.is_busy(loading) || watch_.poll().empty()) return false;
  has_changed_on_disk = document.is_modified();
  if (!has_changed_on_disk) reload();
  return true;
}

Shot Session::shot() const {
  Selection isolated = look.isolated;
  std::erase_if(isolated.nodes,
                [&](NodeId node) { return !document.scene().nodes.contains(node); });
  return {.width = look.resolution.x,
          .height = look.resolution.y,
          .view = navigator.view(),
          .environment = look.environment,
          .options = look.options,
          .ground_height = look.bounds.min.y,
          .fog_volumes = look.fog_volumes,
          .sections = look.sections,
          .isolated = std::move(isolated)};
}

void Session::frame_shown(const Selection& selection) {
  const Scene& posed = posed_scene();
  const Box box = look.options.parts.explode > 0
                      ? extents.of(shown_scene(posed, {.options = look.options}), selection)
                      : extents.of(posed, selection);
  navigator.frame(box, aspect_ratio());
}

void Session::frame_selection() {
  Selection selection = document.selected();
  std::erase_if(selection.nodes, [&](NodeId node) { return !posed_scene().nodes.contains(node); });
  selection.nodes.empty() ? frame_everything() : frame_shown(selection);
}

void Session::frame_everything() {
  Selection shown = look.isolated;
  std::erase_if(shown.nodes, [&](NodeId node) { return !posed_scene().nodes.contains(node); });
  if (shown.nodes.empty() || look.options.parts.ghost > 0) shown = {posed_scene().nodes.roots()};
  frame_shown(shown);
}

void Session::toggle_isolation() {
  look.isolated = shot().isolated.nodes.empty() ? document.selected() : Selection();
}

void Session::look_through_next_camera() {
  const Scene& scene = document.scene();
  std::vector<CameraId> cameras;
  for (const NodeId node : scene.nodes.ids()) {
    const CameraId camera = scene.nodes[node].camera;
    if (scene.cameras.contains(camera) && std::ranges::count(cameras, camera) == 0)
      cameras.push_back(camera);
  }
  if (cameras.empty()) return;
  const size_t present = std::ranges::find(cameras, navigator.file_camera()) - cameras.begin();
  navigator.look_through(scene, cameras[present + 1 < cameras.size() ? present + 1 : 0]);
}

void Session::follow_file_camera() {
  const std::pair moment(document.state(), playback.is_posing() ? live.frame_count() : 0);
  if (!navigator.file_camera() || std::exchange(camera_moment_, moment) == moment) return;
  try {
    navigator.look_through(posed_scene(), navigator.file_camera());
  } catch (const Error&) {
    navigator.pan({0, 0});  // It has gone, so the view is the user's from here.
  }
}

}  // namespace diorama::editor
