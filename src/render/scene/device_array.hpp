#pragma once

#include <string>
#include <vector>

#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "render/scene/changed_slots.hpp"

namespace diorama::render {

/// An array on the host with a copy on the device, which receives only the elements edited.
template <class Element>
class DeviceArray {
 public:
  explicit DeviceArray(std::string name) : name_(std::move(name)) {}

  std::span<const Element> elements() const { return elements_; }
  size_t size() const { return elements_.size(); }
  const Element& operator[](size_t index) const { return elements_[index]; }

  /// Empties the array. Until the next upload, any number of threads may then edit it.
  void clear(size_t capacity) {
    elements_.clear();
    elements_.reserve(capacity);
    all_edited_ = true;
  }

  /// The device gets a new element only once it is edited.
  void grow(size_t size) { elements_.resize(std::max(size, elements_.size())); }

  Element& edit(size_t index) {
    if (!all_edited_ && (edited_.empty() || edited_.back() != index)) {
      edited_.push_back(static_cast<uint32_t>(index));
    }
    return elements_[index];
  }

  /// Grows the array if need be, and edits the element only if it differs.
  void set(size_t index, const Element& value) {
    if (index < size() && std::ranges::equal(bytes_of(elements_[index]), bytes_of(value))) return;
    grow(index + 1);
    edit(index) = value;
  }

  /// What the next upload will send, in order.
  std::vector<uint32_t> edited() const {
    return all_edited_ ? slots_below(size()) : distinct(edited_);
  }

  void upload(gpu::Uploader& uploader) {
    const VkDeviceSize bytes = elements().size_bytes();
    if (all_edited_ && buffer_ && buffer_->size < bytes) buffer_ = {};  // Nothing is worth keeping.
    uploader.grow(buffer_, name_, bytes);
    const std::vector<uint32_t> indices = edited();
    for (size_t next = 0; next < indices.size();) {
      const size_t first = indices[next];
      size_t end = first;
      for (; next < indices.size() && indices[next] == end; ++next) ++end;
      uploader.write(buffer_.id(), first * sizeof(Element),
                     std::as_bytes(elements().subspan(first, end - first)));
    }
    edited_.clear();
    all_edited_ = false;
  }

  VkDeviceAddress address() const { return buffer_->address; }

  graph::BufferRef import(graph::Graph& graph) const {
    return graph.import_buffer(name_, buffer_.id());
  }

 private:
  std::string name_;
  BulkVector<Element> elements_;
  std::vector<uint32_t> edited_;
  bool all_edited_ = false;
  gpu::OwnedBuffer buffer_;
};

}  // namespace diorama::render
