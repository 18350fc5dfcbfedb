#include "bindings.hpp"

namespace diorama::python {
namespace {

using NodeHandle = Handle<Node>;
using MaterialHandle = Handle<Material>;

/// `get(scene, id)` and `set(scene, id, value)` become a property.
template <class Value, class Row>
void add_property(py::class_<Handle<Row>>& type, const char* name, auto get, auto set,
                  const char* help = "") {
  type.def_property(
      name,
      [get](const Handle<Row>& row) {
        return row.scene->read([&](const Scene& scene) { return Value(get(scene, row.id)); });
      },
      [set](const Handle<Row>& row, const Value& value) {
        row.scene->write([&](Scene& scene) { set(scene, row.id, value); });
      },
      help);
}

template <class Value>
void add_field(py::class_<MaterialHandle>& type, const char* name, Value Material::* field) {
  add_property<Value>(
      type, name, [field](const Scene& scene, MaterialId id) { return scene.materials[id].*field; },
      [field](Scene& scene, MaterialId id, const Value& value) {
        scene.materials.edit(id).*field = value;
      });
}

template <class Value>
void add_part(py::class_<NodeHandle>& type, const char* name, Value Transform::* part) {
  add_property<Value>(
      type, name, [part](const Scene& scene, NodeId id) { return scene.nodes.local(id).*part; },
      [part](Scene& scene, NodeId id, const Value& value) {
        Transform local = scene.nodes.local(id);
        local.*part = value;
        scene.nodes.set_local(id, local);
      },
      "Relative to its parent. Assign a whole vector to change it.");
}

template <class Row>
py::class_<Handle<Row>> add_row_class(py::module_& module, const char* name, const char* help) {
  py::class_<Handle<Row>> type(module, name, help);
  type.def(
      "__eq__",
      [](const Handle<Row>& a, const Handle<Row>& b) { return a.scene == b.scene && a.id == b.id; },
      py::is_operator());
  type.def("__hash__", [](const Handle<Row>& row) { return row.id.slot; });
  return type;
}

void bind_material(py::module_& module) {
  static constexpr std::string_view modes[] = {"opaque", "mask", "blend"};
  auto type = add_row_class<Material>(module, "Material", "glTF's material. Colours are linear.");
  add_field(type, "name", &Material::name);
  add_field(type, "base_color", &Material::base_color);
  add_field(type, "emissive", &Material::emissive);
  add_field(type, "metallic", &Material::metallic);
  add_field(type, "roughness", &Material::roughness);
  add_field(type, "double_sided", &Material::double_sided);
  add_field(type, "unlit", &Material::unlit);
  add_property<std::string>(
      type, "alpha_mode",
      [](const Scene& scene, MaterialId id) {
        return modes[static_cast<size_t>(scene.materials[id].alpha_mode)];
      },
      [](Scene& scene, MaterialId id, const std::string& mode) {
        scene.materials.edit(id).alpha_mode = static_cast<AlphaMode>(choose(mode, modes));
      });
  type.def(
      "set_texture",
      [](const MaterialHandle& material, const std::optional<py::array>& array) {
        const Image image = array ? to_image(*array) : Image();
        material.scene->write([&](Scene& scene) {
          TextureMap& map = scene.materials.edit(material.id).base_color_map;
          map.texture = image.width > 0 ? scene.textures.add({.levels = {image}}) : TextureId();
        });
      },
      py::arg("image"), "Sets the base colour's texture, or with None removes it.");
}

void bind_family(py::class_<NodeHandle>& type) {
  type.def_property(
      "parent",
      [](const NodeHandle& node) {
        const NodeId parent =
            node.scene->read([&](const Scene& scene) { return scene.nodes.parent(node.id); });
        return parent ? std::optional(NodeHandle{node.scene, parent}) : std::nullopt;
      },
      [](const NodeHandle& node, const std::optional<NodeHandle>& parent) {
        node.scene->write([&](Scene& scene) {
          scene.nodes.reparent(node.id, parent ? parent->in(node.scene) : NodeId());
        });
      });
  type.def_property_readonly("children", [](const NodeHandle& node) {
    return handles(node.scene, node.scene->read([&](const Scene& scene) {
      return scene.nodes.children(node.id);
    }));
  });
  type.def(
      "duplicate",
      [](const NodeHandle& node) {
        return NodeHandle{node.scene, node.scene->write([&](Scene& scene) {
                            return duplicate_subtree(scene, node.id, scene.nodes.parent(node.id));
                          })};
      },
      "Copies it with its descendants, and shares their meshes.");
  type.def(
      "remove",
      [](const NodeHandle& node) {
        node.scene->write([&](Scene& scene) { scene.nodes.erase_subtrees({&node.id, 1}); });
      },
      "Removes it with its descendants.");
}

void bind_node(py::module_& module) {
  auto type = add_row_class<Node>(module, "Node", "A node of a scene.");
  add_property<std::string>(
      type, "name", [](const Scene& scene, NodeId id) { return scene.nodes[id].name; },
      [](Scene& scene, NodeId id, const std::string& name) { scene.nodes.edit(id).name = name; });
  add_property<bool>(
      type, "visible", [](const Scene& scene, NodeId id) { return scene.nodes.visible(id); },
      [](Scene& scene, NodeId id, bool visible) { scene.nodes.set_visible(id, visible); });
  add_part(type, "translation", &Transform::translation);
  add_part(type, "scale", &Transform::scale);
  add_property<glm::vec4>(
      type, "rotation",
      [](const Scene& scene, NodeId id) {
        const glm::quat& q = scene.nodes.local(id).rotation;
        return glm::vec4(q.x, q.y, q.z, q.w);
      },
      [](Scene& scene, NodeId id, const glm::vec4& q) {
        Transform local = scene.nodes.local(id);
        local.rotation = glm::normalize(glm::quat(q.w, q.x, q.y, q.z));
        scene.nodes.set_local(id, local);
      },
      "A quaternion: x, y, z, w.");
  type.def_property_readonly(
      "id", [](const NodeHandle& node) { return node.id.slot + 1; }, "Its number in Picture.ids.");
  type.def_property_readonly("world", [](const NodeHandle& node) {
    const Affine world =
        node.scene->read([&](const Scene& scene) { return scene.nodes.world(node.id); });
    glm::dmat4 matrix(world.linear);
    matrix[3] = {world.translation, 1};
    return to_array(matrix);
  });
  type.def_property_readonly("materials", [](const NodeHandle& node) {
    return handles(node.scene, node.scene->read([&](const Scene& scene) {
      std::vector<MaterialId> used;
      if (const Mesh* mesh = scene.meshes.find(scene.nodes[node.id].mesh))
        std::ranges::transform(mesh->primitives, std::back_inserter(used), &Primitive::material);
      std::erase(used, MaterialId());
      return used;
    }));
  });
  bind_family(type);
}

}  // namespace

void bind_rows(py::module_& module) {
  bind_material(module);
  bind_node(module);
}

}  // namespace diorama::python
