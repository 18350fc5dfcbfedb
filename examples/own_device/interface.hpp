#pragma once

#include "host.hpp"

/// The least that joins Dear ImGui to a window. A real program would take that library's own back
/// ends.
class Interface {
 public:
  Interface(Host& host, GLFWwindow* window);
  ~Interface();
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;

  void begin_frame();
  void draw(VkCommandBuffer commands);

 private:
  Host& host_;
  GLFWwindow* window_;
  VkPipeline pipeline_;
  Buffer lists_;
  Buffer font_;
  glm::ivec2 font_size_{0};
};
