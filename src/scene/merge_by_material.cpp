#include <algorithm>
#include <map>

#include <glm/matrix.hpp>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "diorama/scene.hpp"
#include "scene/named_nodes.hpp"

namespace diorama {
namespace {

struct Piece {
  const Primitive* primitive;
  Affine to_root;
  size_t first_vertex = 0;
  size_t first_index = 0;
};

/// Pieces can be one primitive only if they are alike in these ways.
using Shape = std::pair<Topology, std::vector<bool>>;
using Pieces = std::map<Shape, std::vector<Piece>>;

Shape shape_of(const Primitive& primitive) {
  Shape shape{primitive.topology, {}};
  for_each_attribute(primitive, [&](const auto& array) { shape.second.push_back(!array.empty()); });
  return shape;
}

glm::vec3 unit_or_zero(const glm::dvec3& vector) {
  return glm::length(vector) > 0 ? glm::normalize(vector) : vector;
}

/// Joins one attribute of all pieces. `mapper(piece)` returns the function for its elements.
template <class Get, class Mapper>
auto join_attribute(std::span<const Piece> pieces, const Get& get, const Mapper& mapper) {
  using Array = std::remove_cvref_t<std::invoke_result_t<Get, const Primitive&>>;
  const Array& last = std::invoke(get, *pieces.back().primitive);
  if (last.empty()) return Array();
  return Array::build(pieces.back().first_vertex + last.size(), [&](auto out) {
    parallel_for(pieces.size(), [&](size_t i) {
      std::ranges::transform(std::invoke(get, *pieces[i].primitive), &out[pieces[i].first_vertex],
                             mapper(pieces[i].to_root));
    });
  });
}

void write_indices(const Piece& piece, std::span<uint32_t> out) {
  const Primitive& primitive = *piece.primitive;
  for (size_t i = 0; i < out.size(); ++i) {
    out[i] = static_cast<uint32_t>(piece.first_vertex +
                                   (primitive.indices.empty() ? i : primitive.indices[i]));
  }
  if (primitive.topology != Topology::triangles || !is_mirroring(piece.to_root)) return;
  for (size_t i = 0; i < out.size(); i += 3) std::swap(out[i + 1], out[i + 2]);
}

Primitive join(std::span<Piece> pieces, const glm::dvec3& origin) {
  size_t vertices = 0;
  size_t indices = 0;
  for (Piece& piece : pieces) {
    piece.first_vertex = std::exchange(vertices, vertices + piece.primitive->positions.size());
    piece.first_index = std::exchange(indices, indices + piece.primitive->index_count());
  }
  if (std::max(vertices, indices) > INT32_MAX) {
    fail(ErrorKind::unsupported,
         "merging would make a mesh of {} vertices and {} indices; the limit is {}", vertices,
         indices, INT32_MAX);
  }

  const auto unchanged = [](const Affine& /*map*/) { return std::identity(); };
  Primitive joined{.topology = pieces[0].primitive->topology};
  joined.positions = join_attribute(pieces, &Primitive::positions, [&](const Affine& map) {
    return [&](const glm::vec3& point) { return glm::vec3(map * glm::dvec3(point) - origin); };
  });
  joined.normals = join_attribute(pieces, &Primitive::normals, [](const Affine& map) {
    const glm::dmat3 m(map.linear);
    const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                               glm::cross(m[0], m[1]));
    return [turn = is_mirroring(map) ? -cofactors : cofactors](const glm::vec3& normal) {
      return unit_or_zero(turn * glm::dvec3(normal));
    };
  });
  joined.tangents = join_attribute(pieces, &Primitive::tangents, [](const Affine& map) {
    return [&map, sign = is_mirroring(map) ? -1.0F : 1.0F](const glm::vec4& tangent) {
      return glm::vec4(unit_or_zero(map.linear * glm::vec3(tangent)), sign * tangent.w);
    };
  });
  for (size_t set = 0; set < joined.uvs.size(); ++set) {
    const auto uvs = [set](const Primitive& one) -> auto& { return one.uvs[set]; };
    joined.uvs[set] = join_attribute(pieces, uvs, unchanged);
  }
  joined.colors = join_attribute(pieces, &Primitive::colors, unchanged);
  joined.indices = SharedArray<uint32_t>::build(indices, [&](std::span<uint32_t> out) {
    parallel_for(pieces.size(), [&](size_t i) {
      write_indices(pieces[i],
                    out.subspan(pieces[i].first_index, pieces[i].primitive->index_count()));
    });
  });
  return joined;
}

/// The mesh and its node's translation, which is its centre, so that floats stay precise.
std::pair<Mesh, glm::dvec3> make_mesh(const Scene& scene, MaterialId material, Pieces& pieces) {
  Box box;
  for (const auto& [shape, alike] : pieces) {
    for (const Piece& piece : alike) box.include(piece.to_root * bounds(*piece.primitive));
  }
  const glm::dvec3 origin = std::isfinite(glm::length(box.size())) ? box.center() : glm::dvec3(0);
  Mesh mesh{material ? scene.materials[material].name : "default material"};
  for (auto& [shape, alike] : pieces) {
    mesh.primitives.push_back(join(alike, origin));
    mesh.primitives.back().material = material;
  }
  return {std::move(mesh), origin};
}

MaterialId material_of(const Scene& scene, const Primitive& primitive) {
  return scene.materials.contains(primitive.material) ? primitive.material : MaterialId{};
}

/// The shown nodes under `root` that share a material with another, and stay as they are.
std::vector<NodeId> find_mergeable(const Scene& scene, NodeId root) {
  std::vector<NodeId> nodes = scene.nodes.subtree(root);
  const auto primitives = [&](NodeId node) -> auto& {
    return scene.meshes[scene.nodes[node].mesh].primitives;
  };
  std::vector<bool> may_move = find_named_nodes(scene);
  if (root) may_move[root.slot] = false;
  for (const NodeId node : nodes) {
    const NodeId parent = scene.nodes.parent(node);
    if (node != root && parent && may_move[parent.slot]) may_move[node.slot] = true;
  }
  std::erase_if(nodes, [&](NodeId node) {
    return !scene.meshes.contains(scene.nodes[node].mesh) || !scene.nodes.shown(node) ||
           may_move[node.slot] || std::ranges::any_of(primitives(node), [](auto& one) {
             return !one.variants.empty() || one.can_deform() || !one.splats.empty();
           });
  });
  std::map<MaterialId, std::pair<NodeId, NodeId>> first_and_last_user;
  for (const NodeId node : nodes) {
    for (const Primitive& one : primitives(node)) {
      first_and_last_user.try_emplace(material_of(scene, one), node, node).first->second.second =
          node;
    }
  }
  std::erase_if(nodes, [&](NodeId node) {
    return std::ranges::all_of(primitives(node), [&](const Primitive& one) {
      const auto& [first, last] = first_and_last_user[material_of(scene, one)];
      return first == last;
    });
  });
  return nodes;
}

/// Takes the meshes off `merged`, and erases the nodes and meshes that this leaves pointless.
void remove_merged(Scene& scene, std::span<const NodeId> merged, NodeId root) {
  Hierarchy& nodes = scene.nodes;
  std::vector<bool> orphaned(scene.meshes.slot_count());
  for (const NodeId node : merged) orphaned[std::exchange(nodes.edit(node).mesh, {}).slot] = true;
  const auto is_pointless = [&](NodeId node) {
    return node != root && nodes.contains(node) && !nodes.first_child(node) && !nodes[node].mesh &&
           !nodes[node].light && !nodes[node].camera && nodes[node].metadata.empty();
  };
  for (NodeId node : merged) {
    while (is_pointless(node)) {
      const NodeId doomed = std::exchange(node, nodes.parent(node));
      nodes.erase_subtrees({&doomed, 1});
    }
  }
  for (const NodeId node : nodes.ids()) {
    if (scene.meshes.contains(nodes[node].mesh)) orphaned[nodes[node].mesh.slot] = false;
  }
  for (const MeshId mesh : scene.meshes.ids()) {
    if (orphaned[mesh.slot]) scene.meshes.erase(mesh);
  }
}

}  // namespace

std::vector<NodeId> merge_by_material(Scene& scene, NodeId root, const ProgressCallback& progress) {
  const std::vector<NodeId> merged = find_mergeable(scene, root);
  std::vector<Affine> to_root(scene.nodes.slot_count());
  for (const NodeId node : scene.nodes.subtree(root)) {
    if (node == root) continue;
    const NodeId parent = scene.nodes.parent(node);
    to_root[node.slot] =
        (parent ? to_root[parent.slot] : Affine{}) * to_affine(scene.nodes.local(node));
  }

  std::map<MaterialId, Pieces> by_material;
  for (const NodeId node : merged) {
    const Mesh& mesh = scene.meshes[scene.nodes[node].mesh];
    validate(mesh);
    for (const Primitive& one : mesh.primitives) {
      if (one.positions.empty()) continue;
      by_material[material_of(scene, one)][shape_of(one)].push_back({&one, to_root[node.slot]});
    }
  }
  std::vector<std::pair<Mesh, glm::dvec3>> meshes;
  meshes.reserve(by_material.size());
  ProgressCounter counter(progress, "merging materials", by_material.size());
  for (auto& [material, pieces] : by_material) {
    meshes.push_back(make_mesh(scene, material, pieces));
    counter.advance();
  }

  std::vector<NodeId> added;
  added.reserve(meshes.size());
  for (const auto& [mesh, origin] : meshes) {
    added.push_back(scene.nodes.add({mesh.name, scene.meshes.add(mesh)}, {origin}, root));
  }
  remove_merged(scene, merged, root);
  return added;
}

}  // namespace diorama
