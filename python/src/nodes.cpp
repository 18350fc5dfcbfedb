#include "properties.hpp"

namespace diorama::python {
namespace {

using NodeHandle = Handle<Node>;

template <class Value>
void add_part(py::class_<NodeHandle>& type, const char* name, Value Transform::* part) {
  add_property<Value>(
      type, name,
      [part](const Scene& scene, const NodeHandle& node) {
        return scene.nodes.local(node.id).*part;
      },
      [part](Scene& scene, const NodeHandle& node, const Value& value) {
        Transform local = scene.nodes.local(node.id);
        local.*part = value;
        scene.nodes.set_local(node.id, local);
      },
      "Relative to its parent. Assign a whole vector to change it.");
}

template <class Value>
void add_field(py::class_<NodeHandle>& type, const char* name, Value Node::* field) {
  add_property<Value>(
      type, name,
      [field](const Scene& scene, const NodeHandle& node) { return scene.nodes[node.id].*field; },
      [field](Scene& scene, const NodeHandle& node, const Value& value) {
        scene.nodes.edit(node.id).*field = value;
      });
}

template <class Row>
void add_link(py::class_<NodeHandle>& type, const char* name, Id<Row> Node::* field) {
  using Link = std::optional<Handle<Row>>;
  add_property<Link>(
      type, name,
      [field](const Scene& scene, const NodeHandle& node) {
        return handle_if(node.scene, scene.nodes[node.id].*field);
      },
      [field](Scene& scene, const NodeHandle& node, const Link& row) {
        scene.nodes.edit(node.id).*field = id_in(node.scene, row);
      });
}

void bind_matrices(py::class_<NodeHandle>& type) {
  type.def_property(
      "matrix",
      [](const NodeHandle& node) {
        return to_array(to_affine(
            node.scene->read([&](const Scene& scene) { return scene.nodes.local(node.id); })));
      },
      [](const NodeHandle& node, const Numbers<double>& rows) {
        const glm::dmat4 matrix = to_matrix<4>(rows, "the matrix");
        node.scene->write([&](Scene& scene) {
          scene.nodes.set_local(node.id, to_transform({glm::dmat3(matrix), matrix[3]}));
        });
      },
      "4 x 4, relative to its parent.");
  type.def_property_readonly("world", [](const NodeHandle& node) {
    return to_array(
        node.scene->read([&](const Scene& scene) { return scene.nodes.world(node.id); }));
  });
}

void bind_family(py::class_<NodeHandle>& type) {
  type.def_property(
      "parent",
      [](const NodeHandle& node) {
        const NodeId parent =
            node.scene->read([&](const Scene& scene) { return scene.nodes.parent(node.id); });
        return handle_if(node.scene, parent);
      },
      [](const NodeHandle& node, const std::optional<NodeHandle>& parent) {
        node.scene->write(
            [&](Scene& scene) { scene.nodes.reparent(node.id, id_in(node.scene, parent)); });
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
  add_field(type, "name", &Node::name);
  add_field(type, "weights", &Node::weights);
  add_link(type, "mesh", &Node::mesh);
  add_link(type, "light", &Node::light);
  add_link(type, "camera", &Node::camera);
  add_property<bool>(
      type, "visible",
      [](const Scene& scene, const NodeHandle& node) { return scene.nodes.visible(node.id); },
      [](Scene& scene, const NodeHandle& node, bool visible) {
        scene.nodes.set_visible(node.id, visible);
      });
  add_part(type, "translation", &Transform::translation);
  add_part(type, "scale", &Transform::scale);
  add_property<glm::vec4>(
      type, "rotation",
      [](const Scene& scene, const NodeHandle& node) {
        const glm::quat& q = scene.nodes.local(node.id).rotation;
        return glm::vec4(q.x, q.y, q.z, q.w);
      },
      [](Scene& scene, const NodeHandle& node, const glm::vec4& q) {
        Transform local = scene.nodes.local(node.id);
        local.rotation = glm::normalize(glm::quat(q.w, q.x, q.y, q.z));
        scene.nodes.set_local(node.id, local);
      },
      "A quaternion: x, y, z, w.");
  type.def_property_readonly(
      "id", [](const NodeHandle& node) { return node.id.slot + 1; }, "Its number in Picture.ids.");
  type.def_property_readonly("materials", [](const NodeHandle& node) {
    return handles(node.scene, node.scene->read([&](const Scene& scene) {
      std::vector<MaterialId> used;
      if (const Mesh* mesh = scene.meshes.find(scene.nodes[node.id].mesh))
        std::ranges::transform(mesh->primitives, std::back_inserter(used), &Primitive::material);
      std::erase(used, MaterialId());
      return used;
    }));
  });
  bind_matrices(type);
  bind_family(type);
}

}  // namespace

void bind_nodes(py::module_& module, SceneClass& scenes) {
  bind_node(module);
  scenes.def_property_readonly("nodes", [](const ScenePointer& self) {
    return handles(self, self->read([](const Scene& scene) { return scene.nodes.subtree({}); }));
  });
  scenes.def(
      "add_node",
      [](const ScenePointer& self, const std::string& name) {
        return NodeHandle{self, self->write([&](Scene& scene) { return scene.nodes.add({name}); })};
      },
      py::arg("name") = "", "An empty one.");
}

}  // namespace diorama::python
