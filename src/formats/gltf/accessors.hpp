#pragma once

#include <array>
#include <mutex>
#include <variant>

#include "formats/gltf/buffers.hpp"
#include "formats/gltf/components.hpp"

namespace diorama::gltf {

/// Elements that are known to lie within `bytes`.
struct StoredElements {
  Bytes bytes;
  size_t stride = 0;
  size_t count = 0;
  ElementFormat format;
};

/// Turns accessors into arrays, each once however often it is used. Safe from any thread.
class Accessors {
 public:
  /// Integers in a `vec4` are taken as fractions, as colours and tangents are, unless they are
  /// `whole`.
  enum class Integers : uint8_t { as_declared, whole };

  Accessors(const Document& document, const Buffers& buffers);

  /// The elements of the accessor that `reference` names, or none if that is absent. They are the
  /// buffer's own bytes where those already have the right form. Throws `Error` if the accessor is
  /// damaged or of an unsuitable type.
  ///
  /// `Element` is `uint32_t` for indices, or else `float` or a vector or matrix of floats, which
  /// are always finite. A `vec4` may be read from three components, and then ends in 1.
  template <class Element>
  SharedArray<Element> read(const Json& reference, Integers integers = Integers::as_declared);

  /// Gives an accessor its elements from elsewhere than its buffer view. Call it before any read.
  void supply(size_t accessor, StoredElements elements) {
    supplied_[accessor] = std::move(elements);
  }

 private:
  using Decoded = std::variant<std::monostate, SharedArray<uint32_t>, SharedArray<float>,
                               SharedArray<glm::vec2>, SharedArray<glm::vec3>,
                               SharedArray<glm::vec4>, SharedArray<glm::mat4>>;

  const Document& document_;
  const Buffers& buffers_;
  std::map<size_t, StoredElements> supplied_;
  BulkVector<Decoded> decoded_;
  std::array<std::mutex, 256> locks_;  // Each guards the accessors whose index ends in its own.
};

}  // namespace diorama::gltf
