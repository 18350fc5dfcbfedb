#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "base/bytes.hpp"
#include "formats/gltf/export/output.hpp"
#include "scene/deformation.hpp"
#include "scene/named_nodes.hpp"

namespace diorama::gltf {
namespace {

glm::vec4 xyzw_of(const glm::quat& q) { return glm::normalize(glm::vec4(q.x, q.y, q.z, q.w)); }

JsonText transform_json(const Transform& local) {
  return JsonText()
      .set_unless("translation", local.translation, glm::dvec3(0))
      .set_unless("rotation", xyzw_of(local.rotation), glm::vec4(0, 0, 0, 1))
      .set_unless("scale", local.scale, glm::vec3(1));
}

/// glTF has no shear, but any map is a rotation followed by one without. One-sided Jacobi steps
/// turn the columns until they stand at right angles. Returns the outer map, then the inner.
std::pair<Transform, Transform> split_shear(const Transform& local) {
  glm::dmat3 m(to_affine(local).linear);
  glm::dmat3 turns(1);
  constexpr int steps = 24;
  for (int step = 0; step < steps; ++step) {
    const int i = step % 3;
    const int j = (step + 1) % 3;
    const double overlap = 2 * glm::dot(m[i], m[j]);
    if (overlap == 0) continue;
    const double angle = std::atan(overlap / (glm::dot(m[i], m[i]) - glm::dot(m[j], m[j]))) / 2;
    glm::dmat3 turn(1);
    turn[i][i] = turn[j][j] = std::cos(angle);
    turn[i][j] = std::sin(angle);
    turn[j][i] = -std::sin(angle);
    m *= turn;
    turns *= turn;
  }
  return {to_transform({m, local.translation}),
          {.rotation = glm::quat(glm::quat_cast(glm::transpose(turns)))}};
}

class NodeWriter {
 public:
  NodeWriter(Output& output, const WrittenAttachments& attachments)
      : output_(output),
        nodes_(output.scene.nodes),
        attachments_(attachments),
        places_(nodes_.slot_count()),
        is_named_(find_named_nodes(output.scene)) {}

  Written<Node> write(JsonText& root) {
    const std::vector<NodeId> order = nodes_.subtree({});
    uint32_t next = 0;
    for (const NodeId node : order) {
      Place& place = places_[node.slot];
      if (place.folded) continue;
      place.index = next;
      next += is_sheared(node) ? 2 : 1;
      if (is_named_[node.slot] || nodes_[node].skin) named_[node] = next - 1;
      fold_instances(node);
    }
    for (const NodeId node : order) {
      if (!places_[node.slot].folded) write(node);
    }
    const Scene& scene = output_.scene;
    const JsonText only =
        output_.finish(JsonText().set("nodes", children_of({})), scene.name, scene.metadata);
    root.set("scene", 0)
        .set("scenes", JsonText().push(only.or_empty_object()))
        .set("nodes", rows_.text())
        .set("skins", skin_rows_.text());
    return std::move(named_);
  }

 private:
  struct Place {
    uint32_t index = 0;
    bool folded = false;  // It is written as an instance on its parent.
    MeshId instanced;
  };

  /// A clip's keys would not fit either half of a split node, so such a one loses its shear.
  bool is_sheared(NodeId node) const {
    if (nodes_.local(node).shear == glm::vec3(0)) return false;
    const auto is_animated = [&](const char* path) { return output_.animated.has(node, path); };
    if (std::ranges::none_of(std::array{"translation", "rotation", "scale"}, is_animated))
      return true;
    output_.warnings.add("leaves out the shear of the animated node '{}'", nodes_[node].name);
    return false;
  }

  void add_pose(NodeId id, JsonText& json) {
    const Scene& scene = output_.scene;
    const Node& node = nodes_[id];
    if (!attachments_.meshes.contains(node.mesh)) return;
    if (!node.weights.empty() || output_.animated.has(id, "weights/"))
      json.set("weights", weights_json(weights_of(scene, id), output_.target_count(node.mesh)));
    if (const Skin* skin = skin_of(scene, id)) {
      if (!skins_.contains(node.skin))
        skins_[node.skin] = skin_rows_.add(write_skin(output_, *skin, named_, id));
      json.set("skin", skins_.at(node.skin));
    }
  }

  /// Instances that an edit has given more than a place stay nodes of their own.
  void fold_instances(NodeId parent) {
    if (nodes_[parent].mesh) return;
    MeshId& mesh = places_[parent.slot].instanced;
    for (NodeId child = nodes_.first_child(parent); child; child = nodes_.next_sibling(child)) {
      const Node plain{.mesh = mesh ? mesh : nodes_[child].mesh, .is_instance = true};
      if (nodes_[child] != plain || !attachments_.meshes.contains(plain.mesh) ||
          nodes_.first_child(child) || !nodes_.visible(child) || is_sheared(child) ||
          is_named_[child.slot]) {
        continue;
      }
      mesh = plain.mesh;
      places_[child.slot].folded = true;
    }
  }

  JsonText children_of(NodeId parent) const {
    JsonText list;
    for (const NodeId child : nodes_.children(parent)) {
      if (!places_[child.slot].folded) list.push(places_[child.slot].index);
    }
    return list;
  }

  JsonText instances_of(NodeId parent) {
    std::vector<NodeId> instances = nodes_.children(parent);
    std::erase_if(instances, [&](NodeId child) { return !places_[child.slot].folded; });
    const auto accessor = [&](const auto& part) {
      std::vector<decltype(part(Transform()))> values(instances.size());
      std::ranges::transform(instances, values.begin(),
                             [&](NodeId one) { return part(nodes_.local(one)); });
      return output_.accessors.add(
          describe_accessor(ComponentType::float32, values.front().length(), values.size())
              .set("bufferView", output_.add_view(share_bytes(SharedArray(values)))));
    };
    JsonText attributes;
    attributes.set("TRANSLATION",
                   accessor([](const Transform& t) { return glm::vec3(t.translation); }));
    attributes.set("ROTATION", accessor([](const Transform& t) { return xyzw_of(t.rotation); }));
    attributes.set("SCALE", accessor([](const Transform& t) { return t.scale; }));
    return JsonText().set("attributes", attributes);
  }

  void write(NodeId id) {
    const Node& node = nodes_[id];
    const Place& place = places_[id.slot];
    Transform local = nodes_.local(id);
    if (is_sheared(id)) {
      const auto [outer, inner] = split_shear(local);
      rows_.add(transform_json(outer).set("children", JsonText().push(place.index + 1)));
      local = inner;
    }

    JsonText json = transform_json(local);
    json.set("mesh", index_of(attachments_.meshes, place.instanced ? place.instanced : node.mesh));
    json.set("camera", index_of(attachments_.cameras, node.camera))
        .set("children", children_of(id));
    add_pose(id, json);
    JsonText extensions;
    output_.extend(extensions, "KHR_lights_punctual",
                   JsonText().set("light", index_of(attachments_.lights, node.light)));
    output_.extend(
        extensions, "KHR_node_visibility",
        output_.animated.keep(id, "extensions/KHR_node_visibility",
                              JsonText().set_unless("visible", nodes_.visible(id), true)));
    if (place.instanced) {
      output_.extend(extensions, "EXT_mesh_gpu_instancing", instances_of(id),
                     Output::Need::required);
    }
    rows_.add(output_.finish(json, node.name, node.metadata, extensions));
  }

  Output& output_;
  const Hierarchy& nodes_;
  const WrittenAttachments& attachments_;
  std::vector<Place> places_;  // By slot.
  std::vector<bool> is_named_;
  Written<Node> named_;
  Written<Skin> skins_;
  JsonRows rows_;
  JsonRows skin_rows_;
};

}  // namespace

Written<Node> write_nodes(Output& output, const WrittenAttachments& attachments, JsonText& root) {
  return NodeWriter(output, attachments).write(root);
}

}  // namespace diorama::gltf
