#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "diorama/bulk_allocator.hpp"
#include "plan/scene/changed_slots.hpp"

namespace diorama::render {

/// An array that logs its edits, so that a copy of it needs to take only those.
template <class Element>
class EditedArray {
 public:
  std::span<const Element> elements() const { return elements_; }
  size_t size() const { return elements_.size(); }
  const Element& operator[](size_t index) const { return elements_[index]; }

  /// Empties the array. Until `publish`, any number of threads may then edit it.
  void clear(size_t capacity) {
    elements_.clear();
    elements_.reserve(capacity);
    all_edited_ = true;
  }

  /// A copy gets a new element only once it is edited.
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

  /// What was edited since `publish`, in order.
  std::vector<uint32_t> edited() const {
    return all_edited_ ? slots_below(size()) : distinct(edited_);
  }

  /// Moves the edits into `changes`.
  void publish() {
    if (std::exchange(all_edited_, false)) {
      log_ = {};
    } else {
      for (const uint32_t index : distinct(edited_)) log_.record(index, size());
    }
    edited_.clear();
  }

  const ChangeLog& changes() const { return log_; }

 private:
  BulkVector<Element> elements_;
  std::vector<uint32_t> edited_;
  bool all_edited_ = false;
  ChangeLog log_;
};

}  // namespace diorama::render
