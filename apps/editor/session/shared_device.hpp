#pragma once

#include <optional>

#include "diorama/vulkan.hpp"

namespace diorama::editor {

/// Draws pictures on a canvas's own device, so that none passes through the host.
class SharedDevice {
 public:
  struct Target {
    CanvasImageId picture;
    glm::uvec2 size{0};
    VulkanImage image;
  };

  explicit SharedDevice(Canvas& canvas) : canvas_(canvas), device_(canvas.device()) {}

  /// On the window's thread: an image other than the one that it shows.
  Target next_target(glm::uvec2 size, CanvasImageId shown);

  // The rest is for the thread that draws.

  VulkanRenderer& renderer(const DeviceSettings& settings);

  /// Unless it `waits`, it returns while the device still draws, with the stats of the picture
  /// before.
  Picture draw(const Scene& scene, const Shot& shot, const Target& target, bool waits);

 private:
  Canvas& canvas_;
  VulkanDevice device_;
  std::array<Target, 2> targets_;
  std::optional<VulkanRenderer> renderer_;
  bool is_running_ = false;
  FrameStats last_stats_;
};

}  // namespace diorama::editor
