#include "canvas/canvas.h"

#include <canvas_shaders.hpp>

#include "base/fail.hpp"
#include "diorama/vulkan.hpp"
#include "gpu/swapchain.hpp"
#include "graph/executor.hpp"
#include "image/color.hpp"
#include "image/convert.hpp"

namespace diorama {

struct CanvasPicture {
  gpu::OwnedImage image;
  gpu::OwnedTextureEntry entry;
};

namespace {

static_assert(sizeof(Drawing::Vertex) == sizeof(canvas::FlatVertex));

constexpr graph::Use presented{
    {VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_NONE, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR}};

void check(const Drawing& drawing) {
  for (const uint32_t index : drawing.indices) {
    if (index >= drawing.vertices.size())
      fail(ErrorKind::usage, "a drawing names vertex {} of {}", index, drawing.vertices.size());
  }
  for (const Drawing::Batch& batch : drawing.batches) {
    if (uint64_t{batch.first_index} + batch.index_count > drawing.indices.size())
      fail(ErrorKind::usage, "a batch of a drawing lies beyond its {} indices",
           drawing.indices.size());
  }
}

}  // namespace

class Canvas::Engine {
 public:
  Engine(const WindowSurface& window, const DeviceSettings& settings)
      : context_(settings, &window) {}

  const gpu::Context& context() const { return context_; }

  CanvasImageId add(const Image& source) {
    check_size({source.width, source.height});
    const Image image = convert_image(source, PixelFormat::rgba8, ColorSpace::srgb);
    const CanvasImageId picture =
        add_image({image.width, image.height}, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    context_.uploader.write(pictures_[picture].image.id(), std::array{image.pixels.span()});
    return picture;
  }

  CanvasImageId add_target(glm::uvec2 size) {
    check_size(size);
    return add_image(size, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
  }

  VulkanImage target(CanvasImageId picture) const {
    const gpu::Image& image = context_.resources[pictures_[picture].image.id()];
    if ((image.desc.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT) == 0)
      fail(ErrorKind::usage, "that picture of the canvas is no target");
    return {image.handle, image.view, image.desc.format};
  }

  void erase(CanvasImageId picture) { pictures_.erase(picture); }

  bool present(glm::uvec2 size, const Drawing& drawing) {
    check(drawing);
    const gpu::ImageId target = swapchain_.acquire(size);
    if (!target) {
      context_.flush();  // Pictures that were erased must not pile up.
      return false;
    }
    const gpu::ImageDesc desc = context_.resources[target].desc;
    const glm::vec3 clear =
        swapchain_.encodes_srgb() ? srgb_to_linear(drawing.background) : drawing.background;
    graph::Graph graph;
    const graph::BufferRef vertices =
        graph.add_data("vertices", std::as_bytes(std::span(drawing.vertices)));
    const graph::BufferRef indices =
        graph.add_data("indices", std::as_bytes(std::span(drawing.indices)));
    graph.add_raster_pass("canvas")
        .color(graph.import_image("window", target, desc, presented),
               {VK_ATTACHMENT_LOAD_OP_CLEAR, {.color = {{clear.r, clear.g, clear.b, 1}}}})
        .reads({vertices})
        .use(indices, graph::use::indices)
        .pipeline({.vertex = &canvas_shaders::flat_vert,
                   .fragment = &canvas_shaders::flat_frag,
                   .constants = {swapchain_.encodes_srgb() ? 1U : 0U},
                   .blends = true})
        .run([&](graph::Commands& commands) {
          commands.bind_indices(indices, VK_INDEX_TYPE_UINT32);
          for (const Drawing::Batch& batch : drawing.batches)
            draw(commands, batch, commands[vertices], {desc.width, desc.height});
        });
    executor_.submit(graph);
    const bool is_shown = swapchain_.present();
    context_.instance.throw_validation_messages();
    return is_shown;
  }

 private:
  void check_size(glm::uvec2 size) const {
    const uint32_t most = context_.device.capabilities().max_image_size;
    if (std::min(size.x, size.y) == 0 || std::max(size.x, size.y) > most)
      fail(ErrorKind::usage, "cannot show {}x{} pixels: each side must be from 1 to {}", size.x,
           size.y, most);
  }

  CanvasImageId add_image(glm::uvec2 size, VkImageUsageFlags filling) {
    CanvasPicture picture{context_.resources.create_image(
        "a picture", {.format = VK_FORMAT_R8G8B8A8_UNORM,
                      .width = size.x,
                      .height = size.y,
                      .usage = VK_IMAGE_USAGE_SAMPLED_BIT | filling})};
    picture.entry = context_.textures.add(picture.image->view, context_.resources.sampler({}));
    return pictures_.add(std::move(picture));
  }

  void draw(graph::Commands& commands, const Drawing::Batch& batch, VkDeviceAddress vertices,
            glm::vec2 size) const {
    const glm::vec2 low = glm::max(batch.clip_min, 0.0F);
    const glm::vec2 extent = glm::min(batch.clip_max, size) - low;
    if (!pictures_.contains(batch.picture) || !(extent.x >= 1 && extent.y >= 1)) return;
    const VkRect2D scissor{{static_cast<int32_t>(low.x), static_cast<int32_t>(low.y)},
                           {static_cast<uint32_t>(extent.x), static_cast<uint32_t>(extent.y)}};
    vkCmdSetScissor(commands.handle(), 0, 1, &scissor);
    commands.push(canvas::DrawFlat{vertices, size, pictures_[batch.picture].entry->index});
    vkCmdDrawIndexed(commands.handle(), batch.index_count, 1, batch.first_index, 0, 0);
  }

  gpu::Context context_;
  gpu::Swapchain swapchain_{context_};
  graph::Executor executor_{context_};
  Table<CanvasPicture> pictures_;
};

Canvas::Canvas(const WindowSurface& window, const DeviceSettings& settings)
    : engine_(std::make_unique<Engine>(window, settings)) {}
Canvas::~Canvas() = default;
Canvas::Canvas(Canvas&& other) noexcept = default;
Canvas& Canvas::operator=(Canvas&& other) noexcept = default;

CanvasImageId Canvas::add(const Image& image) { return engine_->add(image); }

CanvasImageId Canvas::add_target(glm::uvec2 size) { return engine_->add_target(size); }
VulkanImage Canvas::target(CanvasImageId picture) const { return engine_->target(picture); }
VulkanDevice Canvas::device() const {
  return engine_->context().device.lend(engine_->context().instance);
}
const DeviceInfo& Canvas::device_info() const { return engine_->context().device.adapter().info; }

void Canvas::erase(CanvasImageId picture) {
  if (picture) engine_->erase(picture);
}

bool Canvas::present(glm::uvec2 size, const Drawing& drawing) {
  return engine_->present(size, drawing);
}

bool Canvas::present(glm::uvec2 size, const Image& image) {
  Drawing drawing{.indices = {0, 1, 2, 2, 1, 3}, .batches = {{0, 6, add(image)}}};
  for (const glm::vec2 corner : {glm::vec2(0, 0), {1, 0}, {0, 1}, {1, 1}})
    drawing.vertices.push_back({corner * glm::vec2(size), corner});
  const bool is_shown = present(size, drawing);
  erase(drawing.batches[0].picture);
  return is_shown;
}

}  // namespace diorama
