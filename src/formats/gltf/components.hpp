#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

#include <glm/gtc/type_ptr.hpp>

#include "base/bytes.hpp"

namespace diorama::gltf {

/// Each value is OpenGL's. glTF leaves out `int32`, but exporters use it for indices.
enum class ComponentType : uint16_t { int8 = 5120, uint8, int16, uint16, int32, uint32, float32 };

/// Calls `visit` with a value of the C++ type that `type` stands for.
template <class Visit>
auto visit_component_type(ComponentType type, const Visit& visit) {
  switch (type) {
    case ComponentType::int8: return visit(int8_t{});
    case ComponentType::uint8: return visit(uint8_t{});
    case ComponentType::int16: return visit(int16_t{});
    case ComponentType::uint16: return visit(uint16_t{});
    case ComponentType::int32: return visit(int32_t{});
    case ComponentType::uint32: return visit(uint32_t{});
    case ComponentType::float32: break;
  }
  return visit(float{});
}

/// How one element of an accessor is stored.
struct ElementFormat {
  ComponentType type = ComponentType::float32;
  size_t components = 1;
  bool normalized = false;  ///< Whether integers stand for fractions.

  size_t size() const {
    return components * visit_component_type(type, [](auto value) { return sizeof(value); });
  }
};

/// The number of components in `uint32_t`, `float` or a vector or matrix of floats.
template <class Element>
inline constexpr size_t width_of = 1;
template <glm::length_t N>
inline constexpr size_t width_of<glm::vec<N, float>> = N;
template <>
inline constexpr size_t width_of<glm::mat4> = 16;

/// The element of zeros, except that a missing fourth component is 1, as for colours.
template <class Element>
Element blank_element(const ElementFormat& format) {
  Element element(0);
  if constexpr (width_of<Element> == 4) element.w = format.components < 4 ? 1 : 0;
  return element;
}

template <class Stored>
float to_float(Stored value, bool normalized) {
  const auto number = static_cast<float>(value);
  if (std::is_floating_point_v<Stored> || !normalized) return number;
  return std::max(number / static_cast<float>(std::numeric_limits<Stored>::max()), -1.0F);
}

template <class Element, class Stored>
Element decode_element(const std::byte* address, const ElementFormat& format) {
  if constexpr (std::is_same_v<Element, float>) {
    return to_float(load_unaligned<Stored>(address), format.normalized);
  } else if constexpr (std::is_same_v<Element, uint32_t>) {
    // An index is never negative, whatever sign its type claims.
    uint32_t index = 0;
    std::memcpy(&index, address, sizeof(Stored));
    return index;
  } else {
    auto element = blank_element<Element>(format);
    for (size_t i = 0; i < width_of<Element> && i < format.components; ++i) {
      glm::value_ptr(element)[i] =
          decode_element<float, Stored>(address + i * sizeof(Stored), format);
    }
    return element;
  }
}

/// Fills `out` from elements that lie `stride` bytes apart, at any alignment. Components that
/// `Element` has no room for are skipped. The caller has checked the bounds.
template <class Element>
void decode_elements(const std::byte* first, size_t stride, ElementFormat format,
                     std::span<Element> out) {
  visit_component_type(format.type, [&]<class Stored>(Stored) {
    for (size_t i = 0; i < out.size(); ++i) {
      out[i] = decode_element<Element, Stored>(first + i * stride, format);
    }
  });
}

}  // namespace diorama::gltf
