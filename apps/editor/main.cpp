#include <cstdio>

#include <nlohmann/json.hpp>

#include "arguments.hpp"
#include "diorama/files.hpp"
#include "heap.hpp"
#include "model/edits.hpp"
#include "out_of_memory.hpp"
#include "panels/workbench.hpp"
#include "session/render_command.hpp"
#include "session/shader_reload.hpp"
#include "terminal.hpp"

namespace diorama::editor {
namespace {

/// A CPU's frames may take a second, and on a shared queue the menus would wait for them.
bool shares_device(const DeviceSettings& settings, const DeviceInfo& shown_on) {
  const bool names_native =
      settings.device.starts_with(native_device_name) ||
      (!settings.device.empty() && settings.device == std::to_string(list_devices().size() - 1));
  const char* const choice = std::getenv("DIORAMA_SHARE_DEVICE");
  return !names_native && (choice != nullptr ? *choice == '1' : shown_on.type != DeviceType::cpu);
}

class Editor {
 public:
  explicit Editor(const Arguments& arguments)
      : arguments_(arguments),
        window_(arguments.window_size),
        canvas_(window_.surface(), arguments.device),
        session_(Window::wake, arguments.device),
        gui_(window_, canvas_, arguments.scale) {
    if (shares_device(arguments.device, canvas_.device_info()))
      session_.live.share_device_of(canvas_);
    session_.look.options = arguments.options;
    session_.look.fog_volumes = arguments.fog_volumes;
    session_.look.sections = arguments.sections;
    if (!arguments.shader_folder.empty()) shaders_.emplace(arguments.shader_folder);
    if (!arguments.environment_file.empty()) session_.load_environment(arguments.environment_file);
  }

  ~Editor() {
    window_.hide();  // A job may take a moment to notice.
    session_.jobs.stop();
  }
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  void run() {
    lay_out();  // The first view is framed for the viewport's shape.
    show();
    session_.open(arguments_.models, arguments_.load);
    while (!desk_.wants_quit) {
      Window::wait(time_to_wait());
      const bool has_news = session_.jobs.finish() || poll_files() || !window_.events.empty();
      // Dear ImGui lays some things out a frame late.
      if (has_news) frames_due_ = 3;
      const bool is_visible = window_.size().x > 0;
      const bool has_frame = !is_idle() && (is_visible || !window_.events.empty());
      if (has_frame) lay_out();
      // The next picture is drawn while this one is shown.
      if (is_visible && session_.generation() > 0) {
        session_.live.update(session_.document, session_.playback, Viewport::shot(desk_),
                             ImGui::IsAnyMouseDown());
      }
      if (has_frame) show();
      if (!ImGui::IsAnyMouseDown()) session_.recovery.follow(session_.document, session_.path());
      write_state();
    }
    window_.hide();
    session_.close();
  }

 private:
  static constexpr double poll_interval = 0.3;

  bool is_idle() const {
    return frames_due_ == 0 && !desk_.is_flying && !session_.jobs.is_busy() &&
           !session_.playback.is_running() && !ImGui::IsAnyItemActive() &&
           (session_.generation() == 0 || session_.live.is_settled());
  }

  double time_to_wait() const {
    if (!window_.events.empty()) return 0;
    if (is_idle() || window_.size().x == 0) return poll_interval;
    return frames_due_ > 0 || desk_.is_flying ? 0.004 : 0.06;
  }

  void lay_out() { workbench_.draw(desk_, gui_.begin_frame()); }

  // On a CPU, showing a frame costs nearly as much as a picture, so a motion gets one for each.
  void show() {
    const uint64_t shown_before = gui_.frames_shown();
    const LiveView& live = session_.live;
    gui_.end_frame(live.is_drawing_motion() && live.frame_count() == last_picture_shown_);
    if (gui_.is_shown()) last_picture_shown_ = live.frame_count();
    const bool is_steady = gui_.is_shown() && gui_.frames_shown() == shown_before;
    frames_due_ = std::max(frames_due_ - 1, is_steady ? 0 : 1);
  }

  bool poll_files() {
    if (now() - last_poll_ < poll_interval) return false;
    last_poll_ = now();
    if (shaders_) shaders_->poll(session_.jobs, session_.live, session_.notices);
    return session_.check_files();
  }

  void write_state() {
    if (arguments_.state_file.empty()) return;
    const Document& document = session_.document;
    const Notices& notices = session_.notices;
    nlohmann::json state{
        {"is_settled", frames_due_ == 0 && !session_.jobs.is_busy() && window_.events.empty() &&
                           session_.live.is_settled()},
        {"events_taken", gui_.events_taken()},
        {"documents_opened", session_.generation()},
        {"is_modified", document.is_modified()},
        {"survives_crash", session_.recovery.covers(document)},
        {"file", session_.path().string()},
        {"measurements", nlohmann::json::array()},
        {"undo", document.undo_label()},
        {"selection", document.primary() ? display_name(document.scene(), document.primary()) : ""},
        {"errors", notices.errors},
        {"shader_error", notices.shader_error},
        {"news", notices.news},
        {"render_command", render_command(session_)},
        {"pictures_drawn", session_.live.frame_count()},
        {"frames_shown", gui_.frames_shown()},
        {"viewport", {session_.look.resolution.x, session_.look.resolution.y}}};
    for (const Measurement& one : session_.look.measurements) {
      if (one.is_complete()) state["measurements"].push_back(one.text(session_.look.units()));
    }
    for (const auto& [name, place] : landmarks()) state["widgets"][name] = {place.x, place.y};
    const std::string words = state.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    if (std::exchange(written_state_, words) == words) return;
    write_file(arguments_.state_file, std::as_bytes(std::span(words)));
  }

  const Arguments& arguments_;
  Window window_;
  Canvas canvas_;
  Session session_;
  Gui gui_;
  Desk desk_{session_, window_, canvas_};
  Workbench workbench_;
  std::optional<ShaderReload> shaders_;
  int frames_due_ = 3;
  uint64_t last_picture_shown_ = 0;
  double last_poll_ = 0.0;
  std::string written_state_;
};

}  // namespace
}  // namespace diorama::editor

int main(int argc, char** argv) try {
  using namespace diorama::editor;
  diorama::cli::tune_heap();
  diorama::cli::report_exhaustion();
  const std::variant<Arguments, int> parsed = parse_arguments(argc, argv);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  Editor(std::get<Arguments>(parsed)).run();
  return 0;
} catch (const std::exception& error) {
  diorama::cli::print_error(diorama::cli::message_of(error));
  return 1;
}
