#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <variant>

#include <glm/common.hpp>

#include "diorama/vulkan.hpp"

struct GLFWcursor;
struct GLFWwindow;

namespace diorama::editor {

/// A key of GLFW's with its modifiers.
struct Chord {
  int key = 0;
  int modifiers = 0;

  friend bool operator==(const Chord&, const Chord&) = default;
};

// Places are in the pixels of the framebuffer.
namespace event {
struct Move {
  glm::vec2 place;
};
struct Button {
  int button;
  bool is_down;
};
struct Wheel {
  glm::vec2 turn;
};
struct Key {
  Chord chord;  ///< A letter is the one that the keyboard's layout has there.
  bool is_down;
};
struct Text {
  unsigned character;
};
struct Drop {
  std::vector<std::filesystem::path> files;
};
struct Close {};
struct Redraw {};
}  // namespace event

using Event = std::variant<event::Move, event::Button, event::Wheel, event::Key, event::Text,
                           event::Drop, event::Close, event::Redraw>;

/// The one window, and its queue of events.
class Window {
 public:
  /// Throws `Error` if there is no display. `size` is in points.
  explicit Window(glm::uvec2 size);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Adds to `events`, after waiting up to `seconds` for one.
  static void wait(double seconds);
  /// Ends a wait, from any thread.
  static void wake();

  WindowSurface surface() const;
  /// In pixels; 0 while it is minimised.
  glm::uvec2 size() const;
  /// The pixels in a point.
  float scale() const;
  /// By its place on the keyboard, whatever the layout.
  bool is_held(int key) const;
  void set_title(const std::string& title);
  /// One of GLFW's standard shapes.
  void set_cursor(int shape);
  void hide();

  std::deque<Event> events;

 private:
  void listen();

  GLFWwindow* handle_ = nullptr;
  std::string title_;
  int cursor_ = 0;
  std::map<int, GLFWcursor*> cursors_;
};

}  // namespace diorama::editor
