#pragma once

#include <array>
#include <cstdint>

#include "diorama/mesh.hpp"

namespace diorama {

/// Equal for primitives that share all their arrays, for as long as those arrays live.
using GeometryIdentity = std::array<uintptr_t, 15>;

inline GeometryIdentity identity_of(const Primitive& primitive) {
  GeometryIdentity identity{static_cast<uintptr_t>(primitive.topology)};
  size_t next = 1;
  const auto add = [&](const auto& array) {
    identity.at(next++) = reinterpret_cast<uintptr_t>(array.data());
    identity.at(next++) = array.size();
  };
  for_each_attribute(primitive, add);
  add(primitive.indices);
  return identity;
}

}  // namespace diorama
