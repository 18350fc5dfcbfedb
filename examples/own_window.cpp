// Plays the demo scene in a GLFW window. An argument limits the number of frames.

#include <iostream>

#include <diorama/diorama.hpp>
#include <diorama/vulkan.hpp>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace {

diorama::WindowSurface surface_of(GLFWwindow* window) {
  uint32_t count = 0;
  const char** names = glfwGetRequiredInstanceExtensions(&count);
  return {{names, names + count}, [window](VkInstance instance) {
            VkSurfaceKHR surface = VK_NULL_HANDLE;
            glfwCreateWindowSurface(instance, window, nullptr, &surface);
            return surface;
          }};
}

void play(GLFWwindow* window, int frames) {
  diorama::Canvas canvas(surface_of(window));
  diorama::Renderer renderer;
  diorama::Scene scene = diorama::demo_scene();
  diorama::Shot shot{.view = diorama::frame(scene, 16.0 / 9)};
  diorama::Player player;
  player.play(scene, scene.clips.ids().front());

  for (; frames > 0 && glfwWindowShouldClose(window) == GLFW_FALSE; --frames, glfwPollEvents()) {
    glm::ivec2 size{};
    glfwGetFramebufferSize(window, &size.x, &size.y);
    if (size.x == 0 || size.y == 0) continue;
    scene.time = glfwGetTime();
    player.seek(scene.time);
    player.update(scene, 0);
    shot.width = size.x;
    shot.height = size.y;
    canvas.present(size, renderer.render(scene, shot).image);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (glfwInit() == GLFW_FALSE) throw diorama::Error("there is no display");
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  GLFWwindow* window = glfwCreateWindow(640, 360, "Diorama", nullptr, nullptr);
  if (window == nullptr) throw diorama::Error("cannot open a window");
  play(window, argc > 1 ? std::stoi(argv[1]) : INT32_MAX);
  glfwTerminate();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
