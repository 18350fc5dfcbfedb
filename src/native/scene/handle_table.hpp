#pragma once

#include <cstdint>
#include <vector>

namespace diorama::render::native {

/// Gives values small numbers, which the plan's arrays can hold in place of pointers.
template <class Value>
class HandleTable {
 public:
  uint32_t add(const Value& value) {
    if (free_.empty()) {
      values_.push_back(value);
      free_.reserve(values_.capacity());  // So that `remove` cannot fail.
      return static_cast<uint32_t>(values_.size() - 1);
    }
    const uint32_t handle = free_.back();
    free_.pop_back();
    values_[handle] = value;
    return handle;
  }

  void remove(uint32_t handle) { free_.push_back(handle); }

  const Value& operator[](uint32_t handle) const { return values_[handle]; }

 private:
  std::vector<Value> values_;
  std::vector<uint32_t> free_;
};

}  // namespace diorama::render::native
