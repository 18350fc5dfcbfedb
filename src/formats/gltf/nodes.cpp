#include "formats/gltf/nodes.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "formats/gltf/metadata.hpp"
#include "formats/limits.hpp"

namespace diorama::gltf {
namespace {

constexpr size_t none = SIZE_MAX;

/// The links between a document's nodes, by index.
class Forest {
 public:
  explicit Forest(const JsonArray& nodes) : links_(nodes.size()) {
    for (size_t parent = 0; parent < nodes.size(); ++parent) {
      size_t* link = &links_[parent].first_child;
      JsonArray(nodes[parent]["children"]).for_each([&](const Json& reference) {
        const size_t child = nodes.index_of(reference);
        const size_t earlier = std::exchange(links_[child].parent, parent);
        if (earlier == parent) return;  // Listed twice.
        if (earlier != none)
          fail("node {} has two parents, nodes {} and {}", child, earlier, parent);
        *link = child;
        link = &links_[child].next_sibling;
      });
    }
    check_for_cycles();
  }

  size_t parent(size_t node) const { return links_[node].parent; }

  /// The depth-first successor of `node` under `root`, or `none`. It passes over the children of
  /// `node` unless told to `descend`.
  size_t next(size_t node, size_t root, bool descend = true) const {
    if (descend && links_[node].first_child != none) return links_[node].first_child;
    for (; node != root; node = parent(node)) {
      if (links_[node].next_sibling != none) return links_[node].next_sibling;
    }
    return none;
  }

 private:
  struct Links {
    size_t parent = none;
    size_t first_child = none;
    size_t next_sibling = none;
  };

  /// Climbs from each node until it meets a trail. Meeting its own means a cycle.
  void check_for_cycles() const {
    std::vector<size_t> trail(links_.size(), none);
    for (size_t start = 0; start < links_.size(); ++start) {
      size_t node = start;
      for (; node != none && trail[node] == none; node = parent(node)) trail[node] = start;
      if (node != none && trail[node] == start) {
        fail("node {} is its own ancestor: the nodes form a cycle", node);
      }
    }
  }

  BulkVector<Links> links_;
};

/// The tops of the subtrees to load. None of them lies under another.
std::vector<size_t> choose_roots(const Document& document, const Forest& forest) {
  std::vector<size_t> roots;
  for (size_t node = 0; node < document.nodes.size(); ++node) {
    if (forest.parent(node) == none) roots.push_back(node);
  }
  const std::optional<size_t> scene = choose_scene(document);
  if (!scene) return roots;

  std::vector<size_t> listed;
  std::vector<bool> is_listed(document.nodes.size());
  JsonArray(document.scenes[*scene]["nodes"]).for_each([&](const Json& reference) {
    const size_t node = document.nodes.index_of(reference);
    if (!is_listed[node]) listed.push_back(node);
    is_listed[node] = true;
  });
  if (std::ranges::all_of(listed, [&](size_t node) { return forest.parent(node) == none; })) {
    return listed;
  }

  // Some exporters list every node of a scene, not just its roots.
  document.warn("scene {} lists nodes that have a parent; loading each once", *scene);
  std::vector<size_t> topmost;
  for (const size_t root : roots) {
    for (size_t node = root; node != none; node = forest.next(node, root, !is_listed[node])) {
      if (is_listed[node]) topmost.push_back(node);
    }
  }
  return topmost;
}

glm::quat read_rotation(const Document& document, const Json& json) {
  glm::dvec4 xyzw = json.vector(glm::dvec4(0, 0, 0, 1));
  if (glm::length(xyzw) == 0) {
    document.warn("{} is all zeros; using no rotation", json.name());
    xyzw.w = 1;
  }
  const glm::vec4 unit = glm::normalize(xyzw);
  return {unit.w, unit.x, unit.y, unit.z};
}

Transform read_transform(const Document& document, const Json& node) {
  glm::dmat4 matrix(1);
  node["matrix"].read_numbers({glm::value_ptr(matrix), 16});
  // Some exporters write an identity matrix beside the parts that they mean.
  if (matrix != glm::dmat4(1)) return to_transform({glm::dmat3(matrix), glm::dvec3(matrix[3])});
  return {.translation = node["translation"].vector(glm::dvec3(0)),
          .rotation = read_rotation(document, node["rotation"]),
          .scale = node["scale"].vector(glm::vec3(1))};
}

Node read_node(const Document& document, const Json& json, const Attachments& attachments) {
  const auto pick = []<class Row>(const JsonArray& table, const std::vector<Id<Row>>& ids,
                                  const Json& reference) {
    const std::optional<size_t> index = table.optional_index_of(reference);
    return index ? ids[*index] : Id<Row>{};
  };
  const Json light = json.extension("KHR_lights_punctual")["light"];
  return {.name = name_of(json),
          .mesh = pick(document.meshes, attachments.meshes, json["mesh"]),
          .light = pick(document.lights, attachments.lights, light),
          .camera = pick(document.cameras, attachments.cameras, json["camera"]),
          .metadata = read_metadata(document, json),
          .weights = read_weights(json)};
}

bool fits_floats(const Affine& affine) {
  const glm::dmat3 linear(affine.linear);
  const glm::dvec3 largest = glm::abs(linear[0]) + glm::abs(linear[1]) + glm::abs(linear[2]) +
                             glm::abs(affine.translation);
  return glm::all(glm::lessThanEqual(largest, glm::dvec3(std::numeric_limits<float>::max())));
}

}  // namespace

std::optional<size_t> choose_scene(const Document& document) {
  if (const std::optional<uint32_t> wanted = document.context.options.scene_index) {
    // A file without scenes is shown as if it had one.
    if (*wanted >= std::max<size_t>(document.scenes.size(), 1)) {
      fail("there is no scene {}: the file has {}", *wanted, document.scenes.size());
    }
  }
  if (document.scenes.empty()) return std::nullopt;
  if (document.context.options.scene_index) return document.context.options.scene_index;
  return document.scenes.optional_index_of(document.root["scene"]).value_or(0);
}

std::vector<NodeId> read_nodes(const Document& document, const Attachments& attachments,
                               Hierarchy& hierarchy) {
  check_node_count(document.nodes.size());
  const Forest forest(document.nodes);
  std::vector<NodeId> ids(document.nodes.size());
  hierarchy.reserve(ids.size());
  for (const size_t root : choose_roots(document, forest)) {
    for (size_t node = root; node != none; node = forest.next(node, root)) {
      const Json json = document.nodes[node];
      const NodeId parent = node == root ? NodeId{} : ids[forest.parent(node)];
      ids[node] = hierarchy.add(read_node(document, json, attachments),
                                read_transform(document, json), parent);
      hierarchy.set_visible(ids[node],
                            json.extension("KHR_node_visibility")["visible"].boolean(true));
    }
  }
  if (document.nodes.empty()) {
    for (size_t mesh = 0; mesh < document.meshes.size(); ++mesh) {
      hierarchy.add({.name = name_of(document.meshes[mesh]), .mesh = attachments.meshes[mesh]});
    }
  }

  for (size_t node = 0; node < ids.size(); ++node) {
    if (ids[node] && !fits_floats(hierarchy.world(ids[node]))) {
      fail("node {} has a world transform that is too large for 32-bit floats", node);
    }
  }
  return ids;
}

}  // namespace diorama::gltf
