#include "render/passes/readback/readback.hpp"

#include "graph/commands.hpp"

namespace diorama::render {

void Readback::add_copy(graph::Graph& graph, gpu::Resources& resources, graph::ImageRef picture,
                        PixelFormat format, graph::BufferRef counters) {
  shape_ = {graph.desc(picture).width, graph.desc(picture).height, format};
  image_size_ = image_size_in_bytes(format, shape_.width, shape_.height);
  const VkDeviceSize size = image_size_ + sizeof(Counters);
  if (!buffer_ || buffer_->size != size) {
    buffer_ = resources.create_buffer("the picture", {size, gpu::Residence::readback});
  }

  const graph::BufferRef host =
      graph.import_buffer("readback", buffer_.id(), graph::use::host_read);
  const VkBufferImageCopy pixels{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                 .imageExtent = {shape_.width, shape_.height, 1}};
  const VkBufferCopy tallies{.dstOffset = image_size_, .size = sizeof(Counters)};
  graph.add_transfer_pass("read back")
      .use(picture, graph::use::copy_source)
      .use(counters, graph::use::copy_source)
      .use(host, graph::use::copy_target)
      .run([=](graph::Commands& commands) {
        VkBuffer target = commands.buffer(host).handle;
        vkCmdCopyImageToBuffer(commands.handle(), commands.image(picture).handle,
                               graph::use::copy_source.scope.layout, target, 1, &pixels);
        vkCmdCopyBuffer(commands.handle(), commands.buffer(counters).handle, target, 1, &tallies);
      });
}

Image Readback::image() const {
  Image image = shape_;
  image.pixels = Bytes::copy_of({buffer_->mapped, image_size_});
  return image;
}

Counters Readback::counters() const {
  return load_unaligned<Counters>(buffer_->mapped + image_size_);
}

}  // namespace diorama::render
