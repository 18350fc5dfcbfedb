#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <type_traits>

#include <glm/glm.hpp>

#include "diorama/bulk_allocator.hpp"

namespace diorama::render::native {

/// An array whose elements start undefined, so that the threads which use it are the first to touch
/// its pages.
template <class Element>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size) { fit(size); }

  /// Loses its contents if it has to grow.
  void fit(size_t size) {
    static_assert(std::is_trivially_copyable_v<Element>);
    if (size > capacity()) {
      elements_.reset();
      elements_ = {static_cast<Element*>(allocate_bulk(size, sizeof(Element))), Free{size}};
    }
    size_ = size;
  }

  size_t size() const { return size_; }
  Element* data() { return elements_.get(); }
  const Element* data() const { return elements_.get(); }
  Element& operator[](size_t index) { return elements_[index]; }
  const Element& operator[](size_t index) const { return elements_[index]; }

 private:
  struct Free {
    size_t capacity;
    void operator()(Element* elements) const { free_bulk(elements, capacity * sizeof(Element)); }
  };

  size_t capacity() const { return elements_ ? elements_.get_deleter().capacity : 0; }

  std::unique_ptr<Element[], Free> elements_;
  size_t size_ = 0;
};

/// Pixels in rows. A whole group of lanes may be read from any of them.
template <class Pixel>
class Plane {
 public:
  static constexpr size_t padding = 16;

  /// Its pixels are then undefined.
  void resize(glm::uvec2 size) {
    size_ = size;
    pixels_.fit(size_t{size.x} * size.y + padding);
    std::fill_n(row(size.y), padding, Pixel{});
  }

  glm::uvec2 size() const { return size_; }
  Pixel* row(size_t y) { return pixels_.data() + y * size_.x; }
  const Pixel* row(size_t y) const { return pixels_.data() + y * size_.x; }

  /// The nearest pixel, for a place outside.
  const Pixel& at(int x, int y) const {
    const glm::ivec2 last = glm::ivec2(size_) - 1;
    return row(std::clamp(y, 0, last.y))[std::clamp(x, 0, last.x)];
  }

  /// Bilinear. `place` is in pixels from the corner.
  Pixel sample(glm::vec2 place) const {
    const glm::vec2 shifted = glm::clamp(place + 0.5F, glm::vec2(0), glm::vec2(size_));
    const glm::ivec2 high(shifted);
    const glm::vec2 share = shifted - glm::vec2(high);
    return glm::mix(glm::mix(at(high.x - 1, high.y - 1), at(high.x, high.y - 1), share.x),
                    glm::mix(at(high.x - 1, high.y), at(high.x, high.y), share.x), share.y);
  }

 private:
  glm::uvec2 size_{0};
  Buffer<Pixel> pixels_;
};

/// Linear light, premultiplied by coverage.
using LightPlane = Plane<glm::vec4>;

}  // namespace diorama::render::native
