#include "vulkan/scene/cloud_buffers.hpp"

namespace diorama::render::vulkan {
namespace {

gpu::OwnedBuffer upload_cloud(const Primitive& source, gpu::Uploader& uploader) {
  const Splats& splats = source.splats;
  std::vector arrays{share_bytes(source.positions), share_bytes(splats.scales),
                     share_bytes(splats.rotations), share_bytes(splats.colors)};
  for (const SharedArray<glm::vec3>& harmonic : splats.harmonics)
    arrays.push_back(share_bytes(harmonic));
  VkDeviceSize size = 0;
  for (const Bytes& array : arrays) size += array.size();
  gpu::OwnedBuffer buffer;
  uploader.grow(buffer, "splats", size);
  VkDeviceSize offset = 0;
  for (const Bytes& array : arrays)
    uploader.write(buffer.id(), std::exchange(offset, offset + array.size()), array);
  return buffer;
}

}  // namespace

std::vector<graph::BufferRef> CloudBuffers::import(graph::Graph& graph, const SplatList& list,
                                                   gpu::Uploader& uploader) {
  std::erase_if(buffers_, [](const auto& item) { return item.first.use_count() == 1; });
  std::map<const Cloud*, graph::BufferRef> imported;
  std::vector<graph::BufferRef> refs;
  for (const ShownCloud& shown : list.clouds()) {
    gpu::OwnedBuffer& buffer = buffers_[shown.cloud];
    if (!buffer) buffer = upload_cloud(shown.cloud->source, uploader);
    graph::BufferRef& ref = imported[shown.cloud.get()];
    if (!ref) ref = graph.import_buffer("splats", buffer.id());
    refs.push_back(ref);
  }
  return refs;
}

}  // namespace diorama::render::vulkan
