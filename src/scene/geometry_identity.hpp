#pragma once

#include <cstdint>

#include <absl/container/inlined_vector.h>

#include "diorama/mesh.hpp"

namespace diorama {

/// Equal for primitives that share all their arrays, for as long as those arrays live.
using GeometryIdentity = absl::InlinedVector<uintptr_t, 21>;

inline GeometryIdentity identity_of(const Primitive& primitive) {
  GeometryIdentity identity{static_cast<uintptr_t>(primitive.topology) | primitive.bindings.size()
                                                                             << 8};
  const auto add = [&](const auto& array) {
    identity.push_back(reinterpret_cast<uintptr_t>(array.data()));
    identity.push_back(array.size());
  };
  for_each_attribute(primitive, add);
  add(primitive.indices);
  return identity;
}

}  // namespace diorama
