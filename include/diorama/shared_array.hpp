#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "diorama/bulk_allocator.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// An immutable array whose copies share their elements. Bulk data is held this way, so copying
/// a scene is cheap and a mesh can point into the bytes of the file that it came from.
template <class T>
class SharedArray {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  using value_type = T;

  SharedArray() = default;
  SharedArray(std::initializer_list<T> elements) : SharedArray(std::vector<T>(elements)) {}

  /// Takes the vector's storage; pass it with `std::move` to avoid a copy.
  SharedArray(std::vector<T> elements) : size_(elements.size()) {
    const auto owner = std::make_shared<const std::vector<T>>(std::move(elements));
    data_ = {owner, owner->data()};
  }

  /// Refers to `elements`, which must stay unchanged for as long as `owner` lives.
  SharedArray(const std::shared_ptr<const void>& owner, std::span<const T> elements)
      : data_(owner, elements.data()), size_(elements.size()) {}

  /// Allocates `size` uninitialised elements and calls `fill(std::span<T>)` to write them.
  template <class Fill>
  static SharedArray build(size_t size, Fill&& fill) {
    T* const elements = BulkAllocator<T>().allocate(size);
    const std::shared_ptr<T> owner(elements,
                                   [size](T* p) { BulkAllocator<T>().deallocate(p, size); });
    std::forward<Fill>(fill)(std::span<T>(elements, size));
    return {owner, {elements, size}};
  }

  /// An array with storage of its own.
  static SharedArray copy_of(std::span<const T> elements) {
    return build(elements.size(),
                 [&](std::span<T> out) { std::ranges::copy(elements, out.begin()); });
  }

  const T* data() const { return data_.get(); }
  size_t size() const { return data_ ? size_ : 0; }
  bool empty() const { return size() == 0; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size(); }
  const T& operator[](size_t index) const { return data()[index]; }
  std::span<const T> span() const { return {data(), size()}; }

  /// Keeps the elements alive, for building another array on the same storage.
  std::shared_ptr<const void> owner() const { return data_; }

  /// A part that shares this array's storage. The range must lie within it.
  SharedArray slice(size_t first, size_t count) const {
    return {data_, span().subspan(first, count)};
  }

  /// Compares elements, in constant time where both arrays share their storage.
  friend bool operator==(const SharedArray& a, const SharedArray& b) {
    return a.size() == b.size() && (a.data() == b.data() || std::ranges::equal(a, b));
  }

 private:
  std::shared_ptr<const T> data_;
  size_t size_ = 0;
};

using Bytes = SharedArray<std::byte>;

}  // namespace diorama
#pragma GCC visibility pop
