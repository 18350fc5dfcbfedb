#pragma once

#include <string>
#include <vector>

#include "gpu/context.hpp"
#include "graph/graph.hpp"

namespace diorama::render {

/// An array on the host with a copy on the device, which receives only the elements edited.
template <class Element>
class DeviceArray {
 public:
  explicit DeviceArray(std::string name) : name_(std::move(name)) {}

  std::span<const Element> elements() const { return elements_; }
  size_t size() const { return elements_.size(); }
  const Element& operator[](size_t index) const { return elements_[index]; }

  Element& edit(size_t index) {
    if (edited_.empty() || edited_.back() != index) edited_.push_back(static_cast<uint32_t>(index));
    return elements_[index];
  }

  /// Resizes the array and lets the caller write all of it, from any number of threads.
  std::span<Element> edit_all(size_t size) {
    elements_.resize(size);
    all_edited_ = true;
    return elements_;
  }

  void upload(gpu::Uploader& uploader) {
    const VkDeviceSize size = elements().size_bytes();
    if (all_edited_ && buffer_ && buffer_->size < size) buffer_ = {};  // Nothing is worth keeping.
    uploader.grow(buffer_, name_, size);
    if (all_edited_) {
      upload_range(uploader, 0, elements_.size());
    } else {
      upload_edited(uploader);
    }
    edited_.clear();
    all_edited_ = false;
  }

  graph::BufferRef import(graph::Graph& graph) const {
    return graph.import_buffer(name_, buffer_.id());
  }

 private:
  void upload_edited(gpu::Uploader& uploader) {
    std::ranges::sort(edited_);
    for (size_t next = 0; next < edited_.size();) {
      const size_t first = edited_[next];
      size_t end = first + 1;
      for (; next < edited_.size() && edited_[next] <= end; ++next) end = edited_[next] + 1;
      upload_range(uploader, first, end);
    }
  }

  void upload_range(gpu::Uploader& uploader, size_t first, size_t end) const {
    uploader.write(buffer_.id(), first * sizeof(Element),
                   std::as_bytes(elements().subspan(first, end - first)));
  }

  std::string name_;
  std::vector<Element> elements_;
  std::vector<uint32_t> edited_;
  bool all_edited_ = false;
  gpu::OwnedBuffer buffer_;
};

}  // namespace diorama::render
