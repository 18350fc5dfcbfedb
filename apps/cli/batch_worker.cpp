#include "batch_worker.hpp"

#include <csignal>
#include <cstring>
#include <mutex>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "picture_output.hpp"
#include "stage.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

/// One model on its way through the child.
struct ModelRun {
  size_t position = 0;
  Stopwatch clock;
  Scene scene;
  std::optional<Director> director;
  std::optional<PictureOutput> output;
  std::vector<std::string> warnings;
  std::vector<std::string> files;
  uint32_t drawn = 0;
  std::string error;

  void attempt(const std::function<void()>& step) {
    try {
      if (error.empty()) step();
    } catch (const std::bad_alloc&) {
      error = "out of memory";
    } catch (const std::exception& failure) {
      error = failure.what();
    }
  }
};

class ModelRenderer {
 public:
  ModelRenderer(const BatchRequest& request, std::span<const BatchItem> items,
                fs::file_time_type since, int pipe)
      : flags_(request.render.draw),
        playback_(playback_for(request.render)),
        is_strict_(request.is_strict),
        items_(items),
        since_(since),
        pipe_(pipe) {}

  void run() try {
    std::future<std::unique_ptr<ModelRun>> loading = start_loading(0);
    std::future<void> writing;
    Renderer renderer(flags_.device);
    if (!flags_.environment_file.empty()) environment_ = read_image(flags_.environment_file);
    for (size_t position = 0; position < items_.size(); ++position) {
      std::shared_ptr<ModelRun> model = loading.get();
      if (position + 1 < items_.size()) loading = start_loading(position + 1);
      model->attempt([&] { draw(*model, renderer); });
      model->scene = {};
      const bool is_lost = model->error.find("device was lost") != std::string::npos;
      if (writing.valid()) writing.get();
      writing = std::async(std::launch::async, [this, model] { finish(*model); });
      if (is_lost) return;  // Another worker follows.
    }
  } catch (const Error& error) {
    send({{"fatal", error.what()}});
  }

 private:
  void send(const Json& message) {
    const std::string line = to_line(message);
    const std::scoped_lock lock(mutex_);
    if (write(pipe_, line.data(), line.size()) < 0) _exit(exit_failure);
  }

  bool is_finished(const BatchItem& item, uint32_t frame) const {
    std::error_code missing;
    const fs::file_time_type earliest = std::max(since_, fs::last_write_time(item.model, missing));
    return !missing && item.outputs.reference.empty() &&
           std::ranges::all_of(files_of_frame(item.outputs, frame), [&](const fs::path& file) {
             return fs::last_write_time(file, missing) >= earliest;
           });
  }

  std::future<std::unique_ptr<ModelRun>> start_loading(size_t position) {
    send({{"started", position}});
    return std::async(std::launch::async, [this, position] {
      auto model = std::make_unique<ModelRun>();
      model->position = position;
      model->attempt([&] { load(*model); });
      return model;
    });
  }

  void load(ModelRun& model) {
    const BatchItem& item = items_[model.position];
    // Only the model itself knows how long its clip is.
    uint32_t known_frames = playback_ == Playback::sequence ? flags_.animation.turntable : 1;
    const auto is_done = [&](uint32_t frame) { return is_finished(item, frame); };
    uint32_t done = 0;
    while (done < known_frames && is_done(done)) ++done;
    if (done == 0 || done < known_frames) {
      ModelFlags one = flags_.models;
      one.paths = {item.model};
      model.scene = load_models(one, silent_);
      model.warnings = model.scene.source.warnings;
      const Timeline& timeline = model.director.emplace(model.scene, flags_, playback_).timeline();
      std::ranges::copy(timeline.warnings(), std::back_inserter(model.warnings));
      if (playback_ == Playback::sequence) known_frames = timeline.frame_count();
    }
    for (uint32_t frame = 0; frame < known_frames; ++frame)
      std::ranges::copy(files_of_frame(item.outputs, frame), std::back_inserter(model.files));
  }

  void draw(ModelRun& model, Renderer& renderer) {
    if (!model.director) return;
    const BatchItem& item = items_[model.position];
    const Timeline& timeline = model.director->timeline();
    Shot shot = flags_.shot;
    shot.environment = environment_;
    // A picture of many samples may take longer than the timeout.
    shot.progress = [this, silence = Stopwatch()](const Progress& /*progress*/) mutable {
      if (silence.milliseconds() < 100) return;
      silence = {};
      send(Json::object());
    };
    model.output.emplace(item.outputs, playback_, timeline.frame_rate(), silent_).prepare(shot);
    for (uint32_t frame = 0; frame < timeline.frame_count(); ++frame) {
      if (is_finished(item, frame)) continue;
      model.director->go_to(frame, model.scene, shot);
      if (model.drawn++ == 0) shot.time_step.reset();
      const Picture picture = renderer.render(model.scene, shot);
      model.warnings.insert(model.warnings.end(), picture.warnings.begin(), picture.warnings.end());
      if (is_strict_ && !model.warnings.empty()) throw Error("--strict makes a warning a failure");
      for (const fs::path& file : files_of_frame(item.outputs, frame)) {
        if (file.has_parent_path()) fs::create_directories(file.parent_path());
      }
      model.output->add(frame, picture, model.scene, *shot.view);
      send(Json::object());
    }
  }

  void finish(ModelRun& model) {
    if (model.drawn > 0) model.attempt([&] { model.output->finish(); });
    const std::string& error = model.error;
    Json result{{"status", model.drawn > 0 ? "done" : "skipped"},
                {"outputs", model.files},
                {"warnings", model.warnings},
                {"ms", std::round(model.clock.milliseconds())}};
    if (!error.empty())
      result = {{"status", "failed"}, {"error", error}, {"warnings", model.warnings}};
    send({{"ended", model.position}, {"result", result}});
  }

  const DrawFlags& flags_;
  Playback playback_;
  bool is_strict_;
  std::span<const BatchItem> items_;
  fs::file_time_type since_;
  int pipe_;
  std::mutex mutex_;
  Image environment_;
  Console silent_{Verbosity::quiet, false};
};

}  // namespace

BatchWorker::BatchWorker(const BatchRequest& request, std::span<const BatchItem> items,
                         fs::file_time_type since)
    : timeout_(request.timeout) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw Error("cannot start a worker: " + std::generic_category().message(errno));
  process_ = fork();
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent) ModelRenderer(request, items, since, ends[1]).run();
    _exit(0);
  }
  close(ends[1]);
  pipe_ = ends[0];
  if (process_ < 0) throw Error("cannot start a worker: " + std::generic_category().message(errno));
}

BatchWorker::~BatchWorker() {
  stop();
  close(pipe_);
}

std::optional<Json> BatchWorker::receive() {
  while (received_.find('\n') == std::string::npos) {
    pollfd waiting{pipe_, POLLIN, 0};
    const int ready = poll(&waiting, 1, static_cast<int>(std::min(timeout_ * 1000, 2e9)));
    if (ready < 0) continue;
    has_timed_out_ = ready == 0;
    std::array<char, 4096> bytes{};
    const ssize_t count = has_timed_out_ ? 0 : read(pipe_, bytes.data(), bytes.size());
    if (count <= 0) return std::nullopt;
    received_.append(bytes.data(), count);
  }
  const size_t end = received_.find('\n');
  Json message = Json::parse(received_.substr(0, end));
  received_.erase(0, end + 1);
  return message;
}

std::string BatchWorker::stop() {
  int status = 0;
  if (process_ > 0) {
    kill(process_, SIGKILL);
    waitpid(std::exchange(process_, 0), &status, 0);
  }
  if (has_timed_out_)
    return fmt::format("made no progress for {:g} s; --timeout allows more", timeout_);
  return fmt::format("crashed the renderer ({})",
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
}

}  // namespace diorama::cli
