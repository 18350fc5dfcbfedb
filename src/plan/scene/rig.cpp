#include "plan/scene/rig.hpp"

#include <bit>
#include <cmath>

#include <absl/container/flat_hash_map.h>

#include "scene/deformation.hpp"

namespace diorama::render {
namespace {

void include_finite(Box& box, const glm::dvec3& point) {
  if (std::isfinite(glm::length(point))) box.include(point);
}

void add_morphs(const Primitive& primitive, size_t vertex, const VertexLayout& layout, Rig& rig,
                std::vector<uint32_t>& words) {
  const auto of_vertex = [&](const SharedArray<glm::vec3>& array) {
    return array.empty() ? glm::vec3(0) : array[vertex];
  };
  for (uint32_t number = 0; number < primitive.targets.size(); ++number) {
    const MorphTarget& target = primitive.targets[number];
    const std::array offsets{of_vertex(target.positions), of_vertex(target.normals),
                             of_vertex(target.tangents)};
    const bool has_color = layout.size > layout.color;
    const glm::vec4 color =
        has_color && !target.colors.empty() ? target.colors[vertex] : glm::vec4(0);
    if (std::ranges::count(offsets, glm::vec3(0)) == 3 && color == glm::vec4(0)) continue;
    include_finite(rig.targets[number], offsets[0]);
    const auto bits = std::bit_cast<std::array<uint32_t, 9>>(offsets);
    words.push_back(number);
    words.insert(words.end(), bits.begin(), bits.begin() + 3 * (1 + layout.uv - layout.normal));
    const auto color_bits = std::bit_cast<std::array<uint32_t, 4>>(color);
    if (has_color) words.insert(words.end(), color_bits.begin(), color_bits.end());
  }
}

}  // namespace

Rig make_rig(const Primitive& primitive, const VertexLayout& layout, std::vector<uint32_t>& words) {
  Rig rig{.targets = std::vector(primitive.targets.size(), Box{glm::dvec3(0), glm::dvec3(0)})};
  absl::flat_hash_map<uint32_t, uint32_t> place_of_joint;
  std::vector<Influence> influences;
  words.assign(2 * primitive.positions.size() + 1, 0);
  words[0] = static_cast<uint32_t>(words.size());
  for (size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
    find_influences(primitive, vertex, influences);
    for (const auto& [number, weight] : influences) {
      const auto [found, is_new] = place_of_joint.try_emplace(number, rig.joints.size());
      if (is_new) rig.joints.push_back({number});
      Rig::Joint& joint = rig.joints[found->second];
      include_finite(joint.moved, primitive.positions[vertex]);
      if (influences.size() > 1) include_finite(joint.shared, primitive.positions[vertex]);
      words.insert(words.end(), {found->second, std::bit_cast<uint32_t>(weight)});
    }
    words[2 * vertex + 1] = static_cast<uint32_t>(words.size());
    add_morphs(primitive, vertex, layout, rig, words);
    words[2 * vertex + 2] = static_cast<uint32_t>(words.size());
  }
  return rig;
}

}  // namespace diorama::render
