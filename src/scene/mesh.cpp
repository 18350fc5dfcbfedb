#include "diorama/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "scene/clusters.hpp"
#include "scene/used_positions.hpp"

namespace diorama {
namespace {

void validate_splats(const Primitive& primitive) {
  const Splats& splats = primitive.splats;
  if (primitive.topology != Topology::points || !primitive.indices.empty() ||
      primitive.can_deform())
    fail("splats must be points without indices, joints or morph targets");
  if (splats.rotations.empty() || splats.colors.empty()) fail("splats need rotations and colours");
  const size_t count = splats.harmonics.size();
  if ((count != 0 && count != 3 && count != 8 && count != 15) ||
      std::ranges::any_of(splats.harmonics, &SharedArray<glm::vec3>::empty)) {
    fail("splats need 0, 3, 8 or 15 harmonics, of which none is empty");
  }
}

}  // namespace

void validate(const Primitive& primitive) {
  const size_t vertices = primitive.positions.size();
  for_each_attribute(primitive, [&](const auto& attribute) {
    if (!attribute.empty() && attribute.size() != vertices) {
      fail("an attribute has {} elements, but there are {} positions", attribute.size(), vertices);
    }
  });
  const auto corners = static_cast<size_t>(primitive.topology);
  if (primitive.index_count() % corners != 0) {
    fail("{} indices do not form whole elements of {}", primitive.index_count(), corners);
  }
  uint32_t largest = 0;
  for (const uint32_t index : primitive.indices) largest = std::max(largest, index);
  if (!primitive.indices.empty() && largest >= vertices) {
    fail("index {} is out of range for {} vertices", largest, vertices);
  }
  if (!primitive.splats.empty()) validate_splats(primitive);
  if (const Clusters* clusters = attached_clusters(primitive)) validate(*clusters, primitive);
}

void validate(const Mesh& mesh) {
  try {
    for (const Primitive& primitive : mesh.primitives) validate(primitive);
  } catch (const Error& error) {
    fail(error.kind(), "mesh '{}': {}", mesh.name, error.what());
  }
}

Box bounds(const Primitive& primitive) {
  glm::vec3 low(std::numeric_limits<float>::infinity());
  glm::vec3 high = -low;
  for_each_used_position(primitive, [&](const glm::vec3& position) {
    low = glm::min(low, position);
    high = glm::max(high, position);
  });
  return {low, high};
}

Box bounds(const Mesh& mesh) {
  Box box;
  for (const Primitive& primitive : mesh.primitives) box.include(bounds(primitive));
  return box;
}

}  // namespace diorama
