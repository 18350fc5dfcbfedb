#pragma once

// THE ONE HEADER THAT NEEDS VULKAN'S. It is for those who bring a window or a device of their own,
// and diorama.hpp leaves it out.

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <vulkan/vulkan_core.h>

#include "diorama/device.hpp"
#include "diorama/id.hpp"
#include "diorama/image.hpp"
#include "diorama/renderer.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// What a device must be created with for a `VulkanRenderer` to work on it. Its instance needs
/// Vulkan 1.3, and no extension.
class VulkanNeeds {
 public:
  /// Of `settings`, only `ray_queries` counts. The renderer must get the same.
  explicit VulkanNeeds(VkPhysicalDevice physical_device, const DeviceSettings& settings = {});
  ~VulkanNeeds();
  VulkanNeeds(VulkanNeeds&& other) noexcept;
  VulkanNeeds& operator=(VulkanNeeds&& other) noexcept;

  /// Unless that is `suitable()`, the rest means nothing.
  const DeviceInfo& device() const;
  std::span<const char* const> extensions() const;
  /// For `VkDeviceCreateInfo::pNext`. The chain holds the features of Vulkan 1.2 and 1.3; switch on
  /// more in it, or link your own before it.
  VkPhysicalDeviceFeatures2& features();
  /// The first family that has both graphics and compute.
  uint32_t graphics_family() const;

 private:
  struct Request;
  std::unique_ptr<Request> request_;
};

struct VulkanQueue {
  VkQueue handle = VK_NULL_HANDLE;
  uint32_t family = 0;
};

/// A program's own device, which must outlive whatever is made on it.
struct VulkanDevice {
  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physical_device = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  VulkanQueue graphics;  ///< Its family has compute too.
  VulkanQueue compute;  ///< Optional, for async compute. It counts only if it is of another family.
  VulkanQueue transfer;  ///< Optional, for textures. Its family must copy single texels.
  /// Is held whenever a queue is used. It may be null if no other thread uses them.
  std::shared_ptr<std::mutex> queue_mutex;
};

/// A program's own 2D image of one level, one layer and one sample, which belongs to the graphics
/// queue.
struct VulkanImage {
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  VkFormat format = VK_FORMAT_UNDEFINED;
  /// In which it is left. An image that a `VulkanPass` uses must also be found in it.
  VkImageLayout layout = VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
};

/// How a frame sees the world. Depth is reversed: 1 at the near plane, and 0 at the far one.
struct VulkanView {
  glm::dvec3 origin{0.0};            ///< The camera's place. Subtract it from positions first.
  glm::mat4 clip_from_offset{1.0F};  ///< +Y leads down the picture, as in Vulkan.
};

/// Where in a frame a `VulkanPass` runs, and what it finds there.
enum class FramePoint : uint8_t {
  /// Before all else. Only for compute passes.
  start,
  /// After the opaque surfaces and the sky. A geometry pass draws into their colour and depth; a
  /// compute pass may sample the depth.
  opaque,
  /// After transparency and TAA, and before the lens effects and tone mapping. The light is a
  /// geometry pass's only attachment, or a compute pass's storage image. Both may sample the depth.
  light,
};

/// What a `VulkanPass` records with. Colour is linear light, premultiplied by its alpha.
struct VulkanPassContext {
  VkCommandBuffer commands = VK_NULL_HANDLE;
  glm::uvec2 size{0};
  VulkanView view;    ///< With this frame's jitter, before TAA.
  VulkanImage color;  ///< With its layout during the pass, like `depth`. Null where there is none.
  VulkanImage depth;
  /// Of `depth`, and at `FramePoint::opaque` of `color` too.
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
};

/// Commands of a program's own within each frame, with pipelines and resources of its own. From
/// what it declares, it gets barriers against the other passes, and against all work that comes
/// later.
struct VulkanPass {
  enum class Kind : uint8_t {
    compute,
    geometry,  ///< Dynamic rendering has begun, with a viewport and a scissor over the picture.
  };
  struct BufferUse {
    VkBuffer buffer = VK_NULL_HANDLE;
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 access = 0;
  };
  struct ImageUse {
    VulkanImage image;
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 access = 0;
    VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL;  ///< During the pass.
  };

  std::string name = "host";  ///< In `FrameStats::passes`.
  Kind kind = Kind::geometry;
  FramePoint point = FramePoint::opaque;
  std::vector<BufferUse> buffers;
  std::vector<ImageUse> images;
  /// Is called on the caller's thread for each frame, of which a picture may have several.
  std::function<void(const VulkanPassContext&)> record;
};

/// Where a picture goes. Its images are attachments of the shot's size, and their contents are
/// replaced.
struct VulkanTarget {
  /// Gets the values of `Shot::format`, with straight alpha. An sRGB format gets the same bytes as
  /// its UNORM twin.
  VulkanImage color;
  VulkanImage depth;                           ///< Optional: that of the opaque surfaces.
  std::vector<VkSemaphoreSubmitInfo> waits;    ///< Before any of the picture's work.
  std::vector<VkSemaphoreSubmitInfo> signals;  ///< After all of it, even if that fails.
  std::vector<VulkanPass> passes;              ///< Those of one point run in this order.
};

/// A renderer on a program's own device, which can draw into that program's images.
class VulkanRenderer : public Renderer {
 public:
  /// The device has what `VulkanNeeds` asks for. Of `settings`, `device` and `validate` do not
  /// count.
  explicit VulkanRenderer(const VulkanDevice& device, const DeviceSettings& settings = {});

  using Renderer::render, Renderer::submit;
  /// These are as in `Renderer`, but `Picture::image` has no pixels, since none pass through the
  /// host.
  Picture render(const Scene& scene, const Shot& shot, const VulkanTarget& target);
  /// Returns the view of the target's depth. Each picture must be collected, perhaps a frame later.
  VulkanView submit(const Scene& scene, const Shot& shot, const VulkanTarget& target);
};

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
  /// Makes an undefined image for a `VulkanRenderer` on `device()` to draw into. A drawing may show
  /// it once that is submitted.
  CanvasImageId add_target(glm::uvec2 size);
  VulkanImage target(CanvasImageId picture) const;
  /// For a renderer to share, from any thread. Its slow frames then do hold the window up.
  VulkanDevice device() const;
  const DeviceInfo& device_info() const;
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
