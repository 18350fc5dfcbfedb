#pragma once

#include <array>
#include <mutex>
#include <variant>

#include "formats/gltf/buffers.hpp"

namespace diorama::gltf {

/// Turns accessors into arrays, each once however often it is used. Safe from any thread.
class Accessors {
 public:
  Accessors(const Document& document, const Buffers& buffers);

  /// The elements of the accessor that `reference` names, or none if that is absent. They are the
  /// buffer's own bytes where those already have the right form. Throws `Error` if the accessor is
  /// damaged or of an unsuitable type.
  ///
  /// `Element` is `uint32_t` for indices, or else `float` or a vector of floats, which are always
  /// finite. A `vec4` may be read from three components, and then ends in 1.
  template <class Element>
  SharedArray<Element> read(const Json& reference);

 private:
  using Decoded =
      std::variant<std::monostate, SharedArray<uint32_t>, SharedArray<float>,
                   SharedArray<glm::vec2>, SharedArray<glm::vec3>, SharedArray<glm::vec4>>;

  const Document& document_;
  const Buffers& buffers_;
  BulkVector<Decoded> decoded_;
  std::array<std::mutex, 256> locks_;  // Each guards the accessors whose index ends in its own.
};

}  // namespace diorama::gltf
