#include "window/window.hpp"

#include <cfloat>
#include <cstring>

#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include "diorama/error.hpp"

namespace diorama::editor {
namespace {

std::string glfw_reason() {
  const char* reason = nullptr;
  glfwGetError(&reason);
  return reason != nullptr ? reason : "no reason was given";
}

void post(GLFWwindow* handle, Event event) {
  static_cast<Window*>(glfwGetWindowUserPointer(handle))->events.push_back(std::move(event));
}

void on_move(GLFWwindow* handle, double x, double y) {
  glm::ivec2 points{};
  glm::ivec2 pixels{};
  glfwGetWindowSize(handle, &points.x, &points.y);
  glfwGetFramebufferSize(handle, &pixels.x, &pixels.y);
  post(handle, event::Move{glm::vec2(x, y) * glm::vec2(pixels) / glm::vec2(glm::max(points, 1))});
}

void on_key(GLFWwindow* handle, int key, int scancode, int action, int modifiers) {
  const bool is_printable = key >= GLFW_KEY_APOSTROPHE && key <= GLFW_KEY_WORLD_2;
  const char* name = is_printable ? glfwGetKeyName(key, scancode) : nullptr;
  if (name != nullptr && std::strlen(name) == 1 && name[0] >= 'a' && name[0] <= 'z')
    key = GLFW_KEY_A + name[0] - 'a';
  if (key == GLFW_KEY_KP_ENTER) key = GLFW_KEY_ENTER;
  if (key == GLFW_KEY_UNKNOWN || action == GLFW_REPEAT) return;
  post(handle, event::Key{{key, modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SHIFT | GLFW_MOD_ALT)},
                          action == GLFW_PRESS});
}

}  // namespace

Window::Window(glm::uvec2 size) {
  if (glfwInit() == GLFW_FALSE) {
    throw Error(
        fmt::format("there is no display to open a window on ({}). 'diorama render' needs none.",
                    glfw_reason()));
  }
  glm::ivec2 wanted(size);
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glm::ivec2 room{};
    glm::vec2 scale(1);
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    glfwGetMonitorContentScale(monitor, &scale.x, &scale.y);
    if (room.x > 0 && room.y > 0) wanted = glm::min(wanted, glm::ivec2(glm::vec2(room) / scale));
  }
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "diorama");
  handle_ = glfwCreateWindow(wanted.x, wanted.y, "Diorama", nullptr, nullptr);
  if (handle_ == nullptr) {
    const std::string reason = glfw_reason();
    glfwTerminate();
    throw Error("cannot open a window: " + reason);
  }
  glfwSetWindowSizeLimits(handle_, 480, 320, GLFW_DONT_CARE, GLFW_DONT_CARE);
  listen();
}

Window::~Window() { glfwTerminate(); }

void Window::listen() {
  glfwSetWindowUserPointer(handle_, this);
  glfwSetCursorPosCallback(handle_, on_move);
  glfwSetKeyCallback(handle_, on_key);
  glfwSetMouseButtonCallback(handle_, [](GLFWwindow* handle, int button, int action, int /*mods*/) {
    if (button <= GLFW_MOUSE_BUTTON_MIDDLE)
      post(handle, event::Button{button, action == GLFW_PRESS});
  });
  glfwSetScrollCallback(
      handle_, [](GLFWwindow* handle, double x, double y) { post(handle, event::Wheel{{x, y}}); });
  glfwSetCharCallback(handle_, [](GLFWwindow* handle, unsigned character) {
    post(handle, event::Text{character});
  });
  glfwSetDropCallback(handle_, [](GLFWwindow* handle, int count, const char** paths) {
    post(handle, event::Drop{{paths, paths + count}});
  });
  glfwSetWindowCloseCallback(handle_, [](GLFWwindow* handle) { post(handle, event::Close()); });
  const auto redraw = [](GLFWwindow* handle, auto... /*what*/) { post(handle, event::Redraw()); };
  glfwSetWindowRefreshCallback(handle_, redraw);
  glfwSetFramebufferSizeCallback(handle_, redraw);
  glfwSetWindowIconifyCallback(handle_, redraw);
  glfwSetWindowContentScaleCallback(handle_, redraw);
}

void Window::wait(double seconds) {
  seconds > 0 ? glfwWaitEventsTimeout(seconds) : glfwPollEvents();
}

void Window::wake() { glfwPostEmptyEvent(); }

WindowSurface Window::surface() const {
  uint32_t count = 0;
  const char** names = glfwGetRequiredInstanceExtensions(&count);
  if (names == nullptr) {
    std::vector<DeviceInfo> devices = list_devices();
    std::erase_if(devices, [](const DeviceInfo& one) { return one.name == native_device_name; });
    require_suitable_device(devices);
    throw Error("Vulkan cannot draw to a window here. 'diorama render' needs none.");
  }
  return {{names, names + count}, [handle = handle_](VkInstance instance) {
            VkSurfaceKHR surface = VK_NULL_HANDLE;
            glfwCreateWindowSurface(instance, handle, nullptr, &surface);
            return surface;
          }};
}

glm::uvec2 Window::size() const {
  glm::ivec2 pixels(0);
  if (glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_FALSE)
    glfwGetFramebufferSize(handle_, &pixels.x, &pixels.y);
  return pixels;
}

float Window::scale() const {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  return scale;
}

bool Window::is_held(int key) const { return glfwGetKey(handle_, key) == GLFW_PRESS; }

void Window::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(handle_, title.c_str());
}

void Window::set_cursor(int shape) {
  if (std::exchange(cursor_, shape) == shape) return;
  GLFWcursor*& cursor = cursors_[shape];
  if (cursor == nullptr) cursor = glfwCreateStandardCursor(shape);
  glfwSetCursor(handle_, cursor);
}

void Window::hide() { glfwHideWindow(handle_); }

}  // namespace diorama::editor
