#include "batch_renderer.hpp"

#include <numeric>

#include "batch_report.hpp"
#include "counts.hpp"
#include "frame_loop.hpp"
#include "out_of_memory.hpp"
#include "picture_output.hpp"
#include "stage.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

/// One model on its way through the worker.
struct ModelRun {
  size_t position = 0;
  Stopwatch clock;
  LedgerEntry entry;
  bool resumes = false;  ///< The entry is an earlier run's, of the same model with the same flags.
  std::vector<uint32_t> frames;  ///< Those that are left to draw.
  bool needs_inputs = false;
  Scene scene;
  std::optional<Normalization> normalization;
  Json counts;
  std::optional<Director> director;
  std::optional<PictureOutput> output;
  std::vector<std::string> warnings;
  std::optional<Error> error;

  void attempt(const std::function<void()>& step) {
    try {
      if (!error) step();
    } catch (const Error& failure) {
      error = failure;
    } catch (const std::exception& failure) {
      error = Error(message_of(failure));
    }
  }

  bool has_written(const fs::path& file) const {
    std::error_code missing;
    return resumes && fs::is_regular_file(file, missing) &&
           fs::last_write_time(file, missing) >= entry.since;
  }

  /// A picture test is run every time.
  void find_frames(const Outputs& outputs) {
    const auto is_written = [&](const fs::path& file) { return has_written(file); };
    frames.clear();
    for (uint32_t frame = 0; frame < entry.frame_count; ++frame) {
      if (!outputs.reference.empty() ||
          !std::ranges::all_of(files_of_frame(outputs, frame), is_written)) {
        frames.push_back(frame);
      }
    }
    const bool is_whole = frames.empty() && std::ranges::all_of(files_of_run(outputs), is_written);
    if (needs_all_frames(outputs) && !is_whole) take_all_frames(entry.frame_count);
  }

  void take_all_frames(uint32_t count) {
    frames.resize(count);
    std::iota(frames.begin(), frames.end(), 0);
  }
};

bool have_same_contents(const SourceStamp& a, const SourceStamp& b) {
  return !a.files.empty() &&
         std::ranges::equal(a.files, b.files, {}, &Fingerprint::contents, &Fingerprint::contents);
}

void make_folders_for(std::span<const fs::path> files) {
  for (const fs::path& file : files) {
    if (file.has_parent_path()) fs::create_directories(file.parent_path());
  }
}

class ModelRenderer {
 public:
  ModelRenderer(const BatchContext& context, std::span<const BatchItem> items, const Send& send)
      : context_(context),
        flags_(context.request.render.draw),
        playback_(playback_for(context.request.render)),
        items_(items),
        send_(send) {}

  void run() {
    std::future<std::unique_ptr<ModelRun>> loading = start_loading(0);
    std::future<void> writing;
    Renderer renderer(flags_.device);
    if (!flags_.environment_file.empty()) environment_ = read_image(flags_.environment_file);
    for (size_t position = 0; position < items_.size(); ++position) {
      std::shared_ptr<ModelRun> model = loading.get();
      if (model->needs_inputs) return send_({{"needs_inputs", position}});
      if (position + 1 < items_.size()) loading = start_loading(position + 1);
      model->attempt([&] { draw(*model, renderer); });
      model->scene = {};
      const bool is_lost = model->error && model->error->kind() == ErrorKind::device_lost;
      if (writing.valid()) writing.get();
      writing = std::async(std::launch::async, [this, model] { finish(*model); });
      if (is_lost) break;  // Another worker follows.
    }
    writing.get();
  }

 private:
  std::future<std::unique_ptr<ModelRun>> start_loading(size_t position) {
    send_({{"started", position}});
    return std::async(std::launch::async, [this, position] {
      auto model = std::make_unique<ModelRun>();
      model->position = position;
      model->attempt([&] {
        if (is_finished(*model)) return;
        load(*model);
        check_outputs(*model);
      });
      return model;
    });
  }

  /// Looks the model up in the ledger, and tells without loading it.
  bool is_finished(ModelRun& model) const {
    const BatchItem& item = items_[model.position];
    model.entry = context_.ledger.find(item).value_or(LedgerEntry());
    model.resumes = model.entry.flags == context_.flags &&
                    (model.entry.has_passed_strict || !context_.request.is_strict);
    model.find_frames(item.outputs);
    return model.resumes && model.frames.empty() && !model.entry.result.empty() &&
           model.entry.source.is_current(item.model, flags_.models.load);
  }

  void load(ModelRun& model) {
    const BatchItem& item = items_[model.position];
    ModelFlags one = flags_.models;
    one.paths = {item.model == "-" ? "./-" : item.model};
    const auto start = std::chrono::system_clock::now();
    LoadedModels loaded = load_models(one, silent_);
    model.scene = std::move(loaded.scene);
    model.normalization = loaded.normalization;
    model.counts = {{"triangles", triangle_count(model.scene)},
                    {"points", count_all(model.scene, point_count)},
                    {"splats", count_all(model.scene, splat_count)},
                    {"nodes", model.scene.nodes.size()},
                    {"materials", model.scene.materials.size()},
                    {"textures", model.scene.textures.size()}};
    model.warnings = model.scene.source.warnings;
    const Timeline& timeline = model.director.emplace(model.scene, flags_, playback_).timeline();
    std::ranges::copy(timeline.warnings(), std::back_inserter(model.warnings));

    // Going by contents lets a model move, as when a data set is mounted elsewhere.
    const SourceStamp source = SourceStamp::take(model.scene.source, start).value_or(SourceStamp());
    model.resumes = model.resumes && have_same_contents(source, model.entry.source);
    if (!model.resumes) {
      model.entry = {.since = context_.ledger.now(),
                     .flags = context_.flags,
                     .frame_count = playback_ == Playback::sequence ? timeline.frame_count() : 1,
                     .has_passed_strict = true};
    }
    model.entry.source = source;
    model.find_frames(item.outputs);
  }

  /// Writing one of its own pictures again changes nothing, so that needs no check.
  void check_outputs(ModelRun& model) const {
    const Outputs& outputs = items_[model.position].outputs;
    std::vector<fs::path> files = files_of_run(outputs);
    for (const uint32_t frame : model.frames)
      std::ranges::copy(files_at_risk(outputs, frame), std::back_inserter(files));
    for (const fs::path& file : files) {
      if (std::error_code ignored; !fs::exists(file, ignored) || model.has_written(file)) continue;
      model.needs_inputs = context_.inputs == nullptr;
      if (model.needs_inputs) return;
      context_.inputs->check(file);
    }
  }

  Shot make_shot() const {
    Shot shot = flags_.shot;
    shot.environment = environment_;
    // A picture of many samples may take longer than the timeout.
    shot.progress = [this, silence = Stopwatch()](const Progress& /*progress*/) mutable {
      if (silence.milliseconds() < 100) return;
      silence = {};
      send_(Json::object());
    };
    return shot;
  }

  void draw(ModelRun& model, Renderer& renderer) {
    if (!model.director || model.frames.empty()) return;
    const BatchItem& item = items_[model.position];
    const Timeline& timeline = model.director->timeline();
    if (playback_ == Playback::loop) model.take_all_frames(timeline.frame_count());
    Shot shot = make_shot();
    model.output
        .emplace(item.outputs, playback_, timeline.frame_rate(), model.normalization, silent_)
        .prepare(shot);
    const auto go_to = [&](uint32_t place) {
      model.director->go_to(model.frames[place], model.scene, shot);
      if (place == 0) shot.time_step.reset();
    };
    draw_frames(renderer, model.scene, shot, model.frames.size(), go_to,
                [&](uint32_t place, const Picture& picture, const View& view) {
                  take_picture(model, model.frames[place], picture, view);
                });
  }

  void take_picture(ModelRun& model, uint32_t frame, const Picture& picture, const View& view) {
    const BatchItem& item = items_[model.position];
    model.warnings.insert(model.warnings.end(), picture.warnings.begin(), picture.warnings.end());
    if (context_.request.is_strict && !model.warnings.empty())
      throw Error("--strict makes a warning a failure");
    // The ledger goes ahead of the pictures, so that it is true whenever a kill comes.
    const bool is_first_warning =
        !model.warnings.empty() && std::exchange(model.entry.has_passed_strict, false);
    if (frame == model.frames.front() || is_first_warning) context_.ledger.add(item, model.entry);
    make_folders_for(files_of_frame(item.outputs, frame));
    if (frame == 0) make_folders_for(files_of_run(item.outputs));
    model.output->add(frame, picture, model.scene,
                      model.director->camera_of(frame, view, picture.image));
    send_(Json::object());
  }

  Json describe_success(const ModelRun& model) const {
    std::vector<std::string> files;
    for (uint32_t frame = 0; frame < model.entry.frame_count; ++frame) {
      std::ranges::copy(files_of_frame(items_[model.position].outputs, frame),
                        std::back_inserter(files));
    }
    std::ranges::copy(files_of_run(items_[model.position].outputs), std::back_inserter(files));
    Json result{{"status", model.output ? "done" : "skipped"},
                {"outputs", files},
                {"counts", model.counts},
                {"warnings", model.warnings},
                {"ms", std::round(model.clock.milliseconds())}};
    if (model.normalization) result["normalization"] = describe(*model.normalization);
    return result;
  }

  void finish_output(ModelRun& model) const {
    const std::vector<std::string> warnings = model.output.value().finish();
    if (warnings.empty()) return;
    model.warnings.insert(model.warnings.end(), warnings.begin(), warnings.end());
    model.entry.has_passed_strict = false;
    context_.ledger.add(items_[model.position], model.entry);
    if (context_.request.is_strict) throw Error("--strict makes a warning a failure");
  }

  void finish(ModelRun& model) const {
    Json result;
    model.attempt([&] {
      if (model.output) finish_output(model);
      if (model.output || model.entry.result.empty())
        model.entry.result = to_line(describe_success(model));
      if (model.director) context_.ledger.add(items_[model.position], model.entry);
      result = Json::parse(model.entry.result);
    });
    if (model.error) {
      result = failure_result(model.error->what());
      result["warnings"] = model.warnings;
    }
    send_({{"ended", model.position}, {"result", result}, {"was_finished", !model.output}});
  }

  const BatchContext& context_;
  const DrawFlags& flags_;
  Playback playback_;
  std::span<const BatchItem> items_;
  const Send& send_;
  Image environment_;
  Console silent_{Verbosity::quiet, false};
};

std::vector<fs::path> files_of_model(const BatchContext& context, const BatchItem& item) {
  const LoadOptions& options = context.request.render.draw.models.load;
  const std::optional<LedgerEntry> entry = context.ledger.find(item);
  if (!entry || !entry->source.is_current(item.model, options))
    return find_named_files(item.model, options);
  return named_files({.files = {item.model}, .references = entry->source.references});
}

}  // namespace

void render_models(const BatchContext& context, std::span<const BatchItem> items,
                   const Send& send) {
  ModelRenderer(context, items, send).run();
}

void list_model_files(const BatchContext& context, std::span<const BatchItem> items,
                      const Send& send) {
  for (size_t position = 0; position < items.size(); ++position) {
    send({{"started", position}});
    Json files = Json::array();
    for (const fs::path& file : files_of_model(context, items[position]))
      files.push_back(pack_bytes(file));
    send({{"ended", position}, {"result", {{"files", files}}}});
  }
}

}  // namespace diorama::cli
