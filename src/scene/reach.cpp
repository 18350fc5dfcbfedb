#include "scene/reach.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "base/parallel.hpp"
#include "scene/deformation.hpp"
#include "scene/sprites.hpp"
#include "scene/used_positions.hpp"

namespace diorama {
namespace {

constexpr double nothing = -std::numeric_limits<double>::infinity();
constexpr Reach no_reach{nothing, nothing, nothing, nothing, nothing, nothing};

void extend(Reach& result, const Reach& other) {
  std::ranges::transform(result, other, result.begin(), std::ranges::max);
}

Reach reach(const Mesh& mesh, const Directions& directions) {
  Reach result = no_reach;
  for (const Primitive& primitive : mesh.primitives) {
    for_each_used_position(primitive, [&](const glm::vec3& position) {
      for (size_t i = 0; i < result.size(); ++i) {
        result[i] = std::max(result[i], glm::dot(glm::dvec3(position), directions[i]));
      }
    });
  }
  return result;
}

struct SplatBodies {
  const Primitive& primitive;
};

Reach reach(const SplatBodies& bodies, const Directions& directions) {
  constexpr size_t splats_per_task = 1 << 16;
  const auto& [positions, splats] = std::tie(bodies.primitive.positions, bodies.primitive.splats);
  const size_t count = std::min({positions.size(), splats.scales.size(), splats.rotations.size()});
  std::vector parts(count / splats_per_task + 1, no_reach);
  parallel_chunks(count, splats_per_task, [&](size_t begin, size_t end) {
    Reach part = no_reach;
    for (size_t at = begin; at < end; ++at) {
      const glm::vec4& turn = splats.rotations[at];
      const glm::mat3 axes = glm::mat3_cast(glm::quat(turn.w, turn));
      for (size_t i = 0; i < part.size(); ++i) {
        const double far = glm::dot(glm::dvec3(positions[at]), directions[i]) +
                           2 * glm::length(glm::vec3(directions[i]) * axes * splats.scales[at]);
        if (std::isfinite(far)) part[i] = std::max(part[i], far);
      }
    }
    parts[begin / splats_per_task] = part;
  });
  for (const Reach& part : parts) extend(parts[0], part);
  return parts[0];
}

/// Turns the directions into the subject's space, rather than its every point into the world.
template <class Subject>
Reach placed_reach(const Subject& subject, const Affine& world, const Directions& directions) {
  Directions local{};
  for (size_t i = 0; i < local.size(); ++i) local[i] = directions[i] * glm::dmat3(world.linear);
  Reach result = reach(subject, local);
  for (size_t i = 0; i < result.size(); ++i) {
    result[i] += glm::dot(world.translation, directions[i]);
    if (!std::isfinite(result[i])) return no_reach;
  }
  return result;
}

struct Candidate {
  NodeId node;
  Reach at_most;
};

/// Of what no box of a mesh holds: deformed nodes and sprites.
Reach irregular_reach(const Scene& scene, std::span<const NodeId> deformed,
                      const Directions& directions) {
  std::vector<Reach> reaches(deformed.size());
  parallel_for(deformed.size(), [&](size_t i) {
    const auto [mesh, world] = posed_mesh(scene, deformed[i]);
    reaches[i] = placed_reach(mesh, world, directions);
  });
  Reach result = no_reach;
  for (const Reach& one : reaches) extend(result, one);
  for (const ShownSprite& sprite : shown_sprites(scene))
    extend(result, reach(sprite.bounds(), directions));
  return result;
}

std::vector<Candidate> find_candidates(const Scene& scene, const Directions& directions,
                                       std::vector<NodeId>& deformed) {
  std::vector<Box> boxes(scene.meshes.slot_count());
  const std::vector<MeshId> meshes = scene.meshes.ids();
  parallel_for(meshes.size(),
               [&](size_t i) { boxes[meshes[i].slot] = bounds(scene.meshes[meshes[i]]); });
  std::vector<Candidate> candidates;
  for (const NodeId node : scene.nodes.ids()) {
    const MeshId mesh = scene.nodes[node].mesh;
    if (!scene.meshes.contains(mesh) || !scene.nodes.shown(node)) continue;
    if (is_deformed(scene, node)) {
      deformed.push_back(node);
      continue;
    }
    candidates.push_back(
        {node, placed_reach(boxes[mesh.slot], scene.nodes.world(node), directions)});
  }
  return candidates;
}

}  // namespace

Reach reach(const Box& box, const Directions& directions) {
  if (box.empty()) return no_reach;
  Reach result{};
  for (size_t i = 0; i < result.size(); ++i) {
    const glm::dvec3 farthest = glm::max(box.min * directions[i], box.max * directions[i]);
    result[i] = farthest.x + farthest.y + farthest.z;
  }
  return result;
}

Reach reach(const Scene& scene, const Directions& directions) {
  std::vector<NodeId> deformed;
  std::vector<Candidate> candidates = find_candidates(scene, directions, deformed);
  Reach result = irregular_reach(scene, deformed, directions);
  const auto visit = [&](Candidate& candidate) {
    if (std::ranges::equal(candidate.at_most, result, std::less_equal())) return;
    const Mesh& mesh = scene.meshes[scene.nodes[candidate.node].mesh];
    candidate.at_most = placed_reach(mesh, scene.nodes.world(candidate.node), directions);
    extend(result, candidate.at_most);
  };
  // The most promising nodes go first, so that they rule out the others.
  for (size_t i = 0; i < result.size() && !candidates.empty(); ++i) {
    visit(*std::ranges::max_element(candidates, {}, [i](auto& one) { return one.at_most[i]; }));
  }
  std::ranges::for_each(candidates, visit);
  return result;
}

Reach reach_of_splats(const Scene& scene, const Directions& directions) {
  const auto has_splats = [&](MeshId id) {
    return !std::ranges::all_of(scene.meshes[id].primitives, &Splats::empty, &Primitive::splats);
  };
  Reach result = no_reach;
  if (std::ranges::none_of(scene.meshes.ids(), has_splats)) return result;
  for (const NodeId node : scene.nodes.ids()) {
    const Mesh* const mesh = scene.meshes.find(scene.nodes[node].mesh);
    if (mesh == nullptr || !scene.nodes.shown(node)) continue;
    for (const Primitive& primitive : mesh->primitives) {
      if (!primitive.splats.empty())
        extend(result, placed_reach(SplatBodies{primitive}, scene.nodes.world(node), directions));
    }
  }
  return result;
}

Box bounds(const Scene& scene) {
  const Reach far =
      reach(scene, {{{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
  // Subtracting from zero, unlike negating, never gives a minus zero.
  return {0.0 - glm::dvec3(far[0], far[1], far[2]), {far[3], far[4], far[5]}};
}

}  // namespace diorama
