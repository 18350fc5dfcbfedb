#include "model/edits.hpp"

#include <cmath>
#include <unordered_set>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "diorama/animation.hpp"
#include "diorama/view.hpp"

namespace diorama::editor {
namespace {

/// Runs `change` on each topmost selected node, and selects the nodes that it returns.
void for_each_selected(Document& document, const std::string& label,
                       const std::function<std::vector<NodeId>(Scene&, NodeId)>& change) {
  std::vector<NodeId> results;
  document.edit(label, [&](Scene& scene) {
    for (const NodeId node : topmost(scene.nodes, document.selection()))
      std::ranges::copy(change(scene, node), std::back_inserter(results));
  });
  document.select(std::move(results));
}

void add_and_select(Document& document, const std::string& label,
                    const std::function<NodeId(Scene&)>& add) {
  NodeId node;
  document.edit(label, [&](Scene& scene) { node = add(scene); });
  document.select({node});
}

/// Sixteen frames of a ring of blobs that drift apart.
FlipbookId add_puff(Scene& scene) {
  constexpr uint32_t cell = 64;
  constexpr uint32_t side = 4 * cell;
  std::vector pixels(size_t{4} * side * side, std::byte{235});
  for (uint32_t i = 0; i < side * side; ++i) {
    const glm::uvec2 pixel(i % side, i / side);
    const glm::uvec2 place = pixel / cell;
    const float growth = std::sqrt(static_cast<float>(place.x + 4 * place.y + 1) / 16);
    const glm::vec2 point = (glm::vec2(pixel % cell) / float{cell} * 2.0F - 1.0F) / growth;
    float density = 0;
    for (int number = 0; number < 9; ++number) {
      const auto blob = static_cast<float>(number);
      const glm::vec2 center = glm::vec2(std::cos(2.4F * blob), std::sin(2.4F * blob)) *
                               (0.19F * growth * std::sqrt(blob));
      density += std::pow(std::max(1 - glm::distance(point, center) / 0.42F, 0.0F), 1.5F);
    }
    pixels[4 * i + 3] = static_cast<std::byte>(255 * (1 - std::exp(-2.5F * density)));
  }
  const Image atlas{side, side, PixelFormat::rgba8, std::move(pixels)};
  return add_flipbook(scene, {.name = "Puff", .grid = {4, 4}, .frame_rate = 12}, {&atlas, 1});
}

}  // namespace

std::vector<NodeId> topmost(const Hierarchy& hierarchy, std::span<const NodeId> nodes) {
  const std::unordered_set<NodeId> all(nodes.begin(), nodes.end());
  std::vector<NodeId> tops;
  for (const NodeId node : nodes) {
    NodeId above = hierarchy.parent(node);
    while (above && !all.contains(above)) above = hierarchy.parent(above);
    if (!above) tops.push_back(node);
  }
  return tops;
}

std::string display_name(const Scene& scene, NodeId node) {
  const Node& row = scene.nodes[node];
  if (!row.name.empty()) return row.name;
  const Mesh* mesh = scene.meshes.find(row.mesh);
  if (mesh != nullptr && !mesh->name.empty()) return mesh->name;
  const char* kind = row.light ? "Light" : (row.camera ? "Camera" : "Node");
  return fmt::format("{} {}", mesh != nullptr ? "Mesh" : kind, node.slot);
}

void set_world(Scene& scene, NodeId node, const Affine& world) {
  const NodeId parent = scene.nodes.parent(node);
  const Affine above = parent ? scene.nodes.world(parent) : Affine();
  const glm::dmat3 from_world = glm::inverse(glm::dmat3(above.linear));
  const glm::dvec3 translation = from_world * (world.translation - above.translation);
  if (!std::isfinite(glm::length(translation)))
    throw Error(fmt::format("'{}' cannot move: its parent is flat", display_name(scene, node)));

  // What did not change keeps its exact numbers.
  Transform local = scene.nodes.local(node);
  local.translation = translation;
  if (world.linear != scene.nodes.world(node).linear) {
    const Transform parts = to_transform({from_world * glm::dmat3(world.linear)});
    if (glm::distance(parts.scale, local.scale) > 1e-5F * glm::length(local.scale))
      local.scale = parts.scale;
    const glm::quat turn = parts.rotation * glm::conjugate(local.rotation);
    if (glm::length(glm::vec3(turn.x, turn.y, turn.z)) > 1e-6F) local.rotation = parts.rotation;
    local.shear = parts.shear;
  }
  scene.nodes.set_local(node, local);
}

void select_clicked(Document& document, NodeId node, MaterialId material) {
  const Hierarchy& nodes = document.scene().nodes;
  const auto is_another_mesh = [&](NodeId one) { return one != node && nodes[one].mesh; };
  const bool is_selected = document.selection() == std::vector{node};
  const bool wants_part = is_selected || std::ranges::none_of(nodes.ids(), is_another_mesh);
  if (wants_part && document.part() != material) return document.select_part(node, material);
  document.select({node});
}

void split_selection(Document& document) {
  document.edit("Split into parts", [&](Scene& scene) {
    size_t added = 0;
    for (const NodeId node : document.selection()) added += split_into_parts(scene, node).size();
    if (added == 0)
      throw Error("Nothing was split: a node needs a mesh of several parts that does not deform.");
  });
}

void detach_part(Document& document) {
  if (!document.part()) return;
  const MaterialId material = *document.part();
  std::vector<NodeId> parts;
  document.edit("Split into parts", [&](Scene& scene) {
    parts = split_into_parts(scene, document.primary());
    std::erase_if(parts, [&](NodeId one) {
      return scene.meshes[scene.nodes[one].mesh].primitives.front().material != material;
    });
  });
  document.select(std::move(parts));
}

void erase_selection(Document& document) {
  detach_part(document);
  document.edit("Delete", [&](Scene& scene) {
    scene.nodes.erase_subtrees(document.selection());
    for (const SpriteId id : scene.sprites.ids()) {
      const NodeId node = scene.sprites[id].node;
      if (node && !scene.nodes.contains(node)) scene.sprites.erase(id);
    }
  });
}

void duplicate_selection(Document& document) {
  detach_part(document);
  for_each_selected(document, "Duplicate", [](Scene& scene, NodeId node) {
    const NodeId copy = duplicate_subtree(scene, node, scene.nodes.parent(node));
    scene.nodes.edit(copy).name = display_name(scene, node) + " copy";
    // Each copy of a light is its own to adjust.
    for (const NodeId one : scene.nodes.subtree(copy)) {
      if (const Light* light = scene.lights.find(scene.nodes[one].light))
        scene.nodes.edit(one).light = scene.lights.add(*light);
    }
    return std::vector{copy};
  });
}

void toggle_selection_visibility(Document& document) {
  if (!document.primary()) return;
  detach_part(document);
  const bool shows = !document.scene().nodes.visible(document.primary());
  document.edit(shows ? "Show" : "Hide", [&](Scene& scene) {
    for (const NodeId node : document.selection()) scene.nodes.set_visible(node, shows);
  });
}

void reparent_selection(Document& document, NodeId parent) {
  for_each_selected(document, "Reparent", [&](Scene& scene, NodeId node) {
    if (scene.nodes.parent(node) != parent) {
      reparent_in_place(scene, node, parent);
      scene.nodes.edit(node).is_instance = false;
    }
    return std::vector{node};
  });
}

Patch plan_merge(const Scene& scene, std::span<const NodeId> nodes,
                 const ProgressCallback& progress) {
  Scene merged = scene;
  if (nodes.empty()) merge_by_material(merged, {}, progress);
  for (const NodeId node : topmost(scene.nodes, nodes)) merge_by_material(merged, node, progress);
  return {scene, merged};
}

void add_node(Document& document, const glm::dvec3& position) {
  add_and_select(document, "Add group",
                 [&](Scene& scene) { return scene.nodes.add({"Group"}, {position}); });
}

void add_model(Document& document, const Scene& model, const std::string& name) {
  add_and_select(document, "Add " + name, [&](Scene& scene) {
    const NodeId root = scene.nodes.add({name});
    merge(scene, model, root);
    return root;
  });
}

void add_light(Document& document, LightType type, const glm::dvec3& target, double size) {
  constexpr const char* names[] = {"Sun", "Point light", "Spot light"};
  const View place = look_at(target + size * glm::dvec3(0.25, 0.5, 0.25), target);
  const double distance = glm::distance(place.position, target);
  const Light light{
      .name = names[static_cast<size_t>(type)],
      .type = type,
      .intensity = static_cast<float>(type == LightType::directional ? 2 : 3 * distance * distance),
      .inner_cone_angle = 0.35F,
      .outer_cone_angle = 0.5F};
  add_and_select(document, "Add light", [&](Scene& scene) {
    return scene.nodes.add({.name = light.name, .light = scene.lights.add(light)},
                           {place.position, place.orientation});
  });
}

FlipbookId add_sprite(Document& document, FlipbookId flipbook, Sprite sprite) {
  document.edit("Place flipbook", [&](Scene& scene) {
    sprite.flipbook = scene.flipbooks.contains(flipbook) ? flipbook : add_puff(scene);
    // A node gives it a place in the tree, where it can be moved and deleted.
    sprite.node = scene.nodes.add({scene.flipbooks[sprite.flipbook].name},
                                  {std::exchange(sprite.position, glm::dvec3(0))});
    scene.sprites.add(sprite);
  });
  return sprite.flipbook;
}

}  // namespace diorama::editor
