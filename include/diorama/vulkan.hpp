#pragma once

// THE ONE HEADER THAT NEEDS VULKAN'S. It is for those who bring a window of their own, and
// diorama.hpp leaves it out.

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <vulkan/vulkan_core.h>

#include "diorama/device.hpp"
#include "diorama/id.hpp"
#include "diorama/image.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// A window of any toolkit.
struct WindowSurface {
  std::vector<const char*> instance_extensions;  ///< Those that `create` needs.
  /// Is called once. Diorama destroys the surface; a null one is an `Error`.
  std::function<VkSurfaceKHR(VkInstance)> create;
};

struct CanvasPicture;
using CanvasImageId = Id<CanvasPicture>;

/// Flat triangles, in the form that immediate-mode interfaces make. Places are in pixels from the
/// window's top left corner.
struct Drawing {
  struct Vertex {
    glm::vec2 position{0.0F};
    glm::vec2 uv{0.0F};           ///< From 0 to 1 over the batch's picture.
    uint32_t color = UINT32_MAX;  ///< sRGB and straight alpha, with red in the lowest byte.

    friend bool operator==(const Vertex&, const Vertex&) = default;
  };
  struct Batch {
    uint32_t first_index = 0;
    uint32_t index_count = 0;
    CanvasImageId picture;  ///< Multiplies the colours. A batch whose picture has gone is left out.
    glm::vec2 clip_min{0.0F};  ///< In pixels, like `clip_max`.
    glm::vec2 clip_max{1e9F};

    friend bool operator==(const Batch&, const Batch&) = default;
  };

  std::vector<Vertex> vertices;
  std::vector<uint32_t> indices;
  std::vector<Batch> batches;  ///< Each is blended over those before it.
  glm::vec3 background{0.0F};  ///< sRGB, from 0 to 1.

  friend bool operator==(const Drawing&, const Drawing&) = default;
};

/// Shows pictures in a window. It has a Vulkan device of its own, so a `Renderer` on another thread
/// never holds it up. Use it from one thread at a time, and destroy it before the window.
class Canvas {
 public:
  explicit Canvas(const WindowSurface& window, const DeviceSettings& settings = {});
  ~Canvas();
  Canvas(Canvas&& other) noexcept;
  Canvas& operator=(Canvas&& other) noexcept;

  /// Copies an image to the device, for drawings to use.
  CanvasImageId add(const Image& image);
  /// Does nothing for a null id.
  void erase(CanvasImageId picture);

  /// Draws the window, which is now `size` pixels. Returns false, with nothing shown, if it is
  /// minimised or is being resized; then call again after its next event.
  bool present(glm::uvec2 size, const Drawing& drawing);
  /// Stretches `image` over the window.
  bool present(glm::uvec2 size, const Image& image);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace diorama
#pragma GCC visibility pop
