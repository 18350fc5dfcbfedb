#pragma once

#include <optional>

#include <glm/vec2.hpp>

#include "gpu/context.hpp"

namespace diorama::gpu {

/// The images of the context's window. They are made anew whenever the window outgrows them.
class Swapchain {
 public:
  explicit Swapchain(Context& context);
  ~Swapchain();
  Swapchain(const Swapchain&) = delete;
  Swapchain& operator=(const Swapchain&) = delete;

  /// Waits for an image to draw into, which must then be presented. It is null if the window, of
  /// `size` pixels, has no area or is changing.
  ImageId acquire(glm::uvec2 size);

  /// Shows that image once all submitted work is done. It must be left in the layout for that.
  /// Returns false if it no longer fitted the window.
  bool present();

  /// Whether the images encode the colours that are written to them.
  bool encodes_srgb() const;

 private:
  struct Frame {
    Unique<VkImageView> view;
    OwnedImage image;
    Unique<VkSemaphore> is_drawn;
  };

  void rebuild(glm::uvec2 size);
  void add_frame(VkImage handle, const ImageDesc& desc);

  Context& context_;
  VkSurfaceFormatKHR format_;
  Unique<VkFence> is_acquired_;
  Unique<VkSwapchainKHR> swapchain_;
  std::vector<Frame> frames_;
  std::optional<glm::uvec2> built_for_;
  uint32_t current_ = 0;
};

}  // namespace diorama::gpu
