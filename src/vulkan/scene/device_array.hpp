#pragma once

#include <string>

#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "plan/scene/edited_array.hpp"

namespace diorama::render::vulkan {

/// A copy of an `EditedArray` on the device, which receives only the elements that were edited.
class DeviceCopy {
 public:
  explicit DeviceCopy(std::string name) : name_(std::move(name)) {}

  template <class Element>
  void follow(const EditedArray<Element>& array, gpu::Uploader& uploader) {
    const auto edited = array.changes().read(cursor_);
    const VkDeviceSize bytes = array.elements().size_bytes();
    if (!edited && buffer_ && buffer_->size < bytes) buffer_ = {};  // Nothing is worth keeping.
    uploader.grow(buffer_, name_, bytes);
    if (!edited) return uploader.write(buffer_.id(), 0, std::as_bytes(array.elements()));

    const std::vector<uint32_t> indices = distinct({edited->begin(), edited->end()});
    for (size_t next = 0; next < indices.size();) {
      const size_t first = indices[next];
      size_t end = first;
      for (; next < indices.size() && indices[next] == end; ++next) ++end;
      uploader.write(buffer_.id(), first * sizeof(Element),
                     std::as_bytes(array.elements().subspan(first, end - first)));
    }
  }

  VkDeviceAddress address() const { return buffer_->address; }

  graph::BufferRef import(graph::Graph& graph) const {
    return graph.import_buffer(name_, buffer_.id());
  }

 private:
  std::string name_;
  ChangeLog::Cursor cursor_;
  gpu::OwnedBuffer buffer_;
};

/// An array that this back end edits itself, with its copy.
template <class Element>
class DeviceArray : public EditedArray<Element>, public DeviceCopy {
 public:
  using DeviceCopy::DeviceCopy;

  void upload(gpu::Uploader& uploader) {
    this->publish();
    follow(*this, uploader);
  }
};

}  // namespace diorama::render::vulkan
