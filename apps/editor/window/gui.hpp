#pragma once

#include <bit>
#include <optional>

#include <imgui.h>

#include "window/window.hpp"

namespace diorama::editor {

inline ImTextureID texture_of(CanvasImageId picture) { return std::bit_cast<ImTextureID>(picture); }

/// What happened in a frame, apart from what Dear ImGui takes.
struct FrameInput {
  std::vector<Chord> pressed;
  std::vector<std::filesystem::path> dropped;
  bool asks_to_close = false;
};

/// Joins Dear ImGui to a window and a canvas.
class Gui {
 public:
  /// A `scale` of 0 follows the screen.
  Gui(Window& window, Canvas& canvas, float scale);
  ~Gui() { ImGui::DestroyContext(); }
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;

  /// Takes as many of the window's events as one frame can tell apart.
  FrameInput begin_frame();

  /// Shows the frame, unless the window shows the same already. One that `may_wait` is left out if
  /// another has just been shown.
  void end_frame(bool may_wait);
  /// Whether the window has the last frame.
  bool is_shown() const { return shown_.has_value(); }

  uint64_t frames_shown() const { return frames_shown_; }
  /// Of keys and buttons.
  uint64_t events_taken() const { return events_taken_; }

 private:
  void refresh_theme();
  void take_events(FrameInput& input);

  Window& window_;
  Canvas& canvas_;
  float wanted_scale_;
  float scale_ = 0.0F;
  CanvasImageId font_;
  double last_frame_ = 0.0;
  double last_shown_ = 0.0;
  std::optional<Drawing> shown_;
  uint64_t frames_shown_ = 0;
  uint64_t events_taken_ = 0;
};

}  // namespace diorama::editor
