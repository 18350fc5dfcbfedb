#include "bindings.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;

template <class Row>
Id<Row> at_position(const Table<Row>& table, size_t position, const char* kind) {
  if (position >= table.size())
    throw py::index_error(
        fmt::format("there is no {} {}; the scene has {}", kind, position, table.size()));
  return table.ids()[position];
}

Handle<Node> add_scene(const ScenePointer& self, const SharedScene& other,
                       const std::string& name) {
  const Scene copy = other.read([](const Scene& scene) { return scene; });
  return {self, self->write([&](Scene& scene) {
            const NodeId root = scene.nodes.add({name});
            merge(scene, copy, root);
            return root;
          })};
}

void bind_additions(SceneClass& type) {
  type.def(py::init<>());
  type.def(py::init([](const py::object& source) {
             return py::module_::import("diorama.trimeshes")
                 .attr("to_scene")(source)
                 .cast<ScenePointer>();
           }),
           "source"_a, "From a mesh, a point cloud, a path or a scene of trimesh.");
  py::implicitly_convertible<py::object, SharedScene>();
  type.def("add", add_scene, "other"_a, "name"_a = "", "Copies another scene under a new node.");
  type.def("add_mesh", add_scene, "positions"_a, py::kw_only(), "name"_a = "", "From trimesh.");
}

void bind_queries(SceneClass& type) {
  type.def_property_readonly(
      "clips",
      [](const SharedScene& self) {
        return self.read([](const Scene& scene) {
          std::vector<std::pair<std::string, double>> clips;
          for (const ClipId id : scene.clips.ids())
            clips.emplace_back(scene.clips[id].name, scene.clips[id].duration());
          return clips;
        });
      },
      "The name and the seconds of each.");
  type.def_property_readonly("bounds", [](const SharedScene& self) {
    const Box box = self.read([](const Scene& scene) { return bounds(scene); });
    return std::pair(box.min, box.max);
  });
  type.def_property_readonly("warnings", [](const SharedScene& self) {
    return self.read([](const Scene& scene) { return scene.source.warnings; });
  });
  type.def(
      "find",
      [](const ScenePointer& self, const std::string& name) {
        const NodeId node = self->read([&](const Scene& scene) { return find_node(scene, name); });
        return handle_if(self, node);
      },
      "name"_a);
  type.def(
      "frame",
      [](const SharedScene& self, double aspect_ratio, const glm::dvec3& direction) {
        return self.read([&](const Scene& scene) {
          return frame(scene, aspect_ratio, {.direction = direction});
        });
      },
      "aspect_ratio"_a = 16.0 / 9, "direction"_a = py::make_tuple(-0.42, -0.34, -1),
      "A view of all of it, looking in a direction.");
  type.def(
      "camera",
      [](const SharedScene& self, size_t index) {
        return self.read([&](const Scene& scene) {
          return view_through(scene, at_position(scene.cameras, index, "camera"));
        });
      },
      "index"_a = 0, "The view through one of its cameras.");
}

void bind_inspection(SceneClass& type) {
  type.def(
      "measure",
      [](const ScenePointer& self, const std::optional<Handle<Node>>& node) {
        const NodeId root = id_in(self, node);
        const Measures found = self->read([&](const Scene& scene) {
          return measure(scene, {root ? std::vector{root} : scene.nodes.roots()});
        });
        return py::dict("size"_a = found.bounds.empty() ? glm::dvec3(0) : found.bounds.size(),
                        "area"_a = found.area, "volume"_a = found.volume,
                        "is_closed"_a = found.is_closed);
      },
      "node"_a = py::none(),
      "Of a node with its descendants, or of all. Only closed solids have a volume.");
  type.def(
      "health",
      [](const SharedScene& self) {
        const Health health = self.read([](const Scene& scene) { return check_health(scene); });
        py::list missing;
        for (const std::string& name : health.missing_textures)
          missing.append(py::bytes(name).attr("decode")("utf-8", "replace"));
        py::dict all("missing_textures"_a = missing, "texture_bytes"_a = health.texture_bytes);
        for (size_t i = 0; i < fault_names.size(); ++i)
          all[py::str(fault_names.at(i))] = health.faults.at(i).count;
        return all;
      },
      "What `diorama info` reports as its health.");
}

void bind_actions(SceneClass& type) {
  type.def(
      "animate",
      [](SharedScene& self, double time, size_t clip) {
        self.write([&](Scene& scene) {
          apply_clip(scene, at_position(scene.clips, clip, "clip"), time);
          scene.time = time;
        });
      },
      "time"_a, "clip"_a = 0, "Poses it as a clip has it after some seconds.");
  type.def(
      "apply_variant",
      [](SharedScene& self, const std::string& name) {
        self.write([&](Scene& scene) { apply_variant(scene, name); });
      },
      "name"_a);
  type.def(
      "normalize",
      [](SharedScene& self) {
        const auto [scale, translation] = self.write(normalize_scene);
        return to_array(Affine{glm::mat3(static_cast<float>(scale)), translation});
      },
      "Centres it in a unit cube, and returns the 4 x 4 matrix that did so.");
  type.def(
      "baked",
      [](const SharedScene& self) {
        return self.read(
            [](const Scene& scene) { return std::make_shared<SharedScene>(bake(scene)); });
      },
      "A copy with levels of detail and compressed textures.");
  type.def(
      "save",
      [](const SharedScene& self, const std::filesystem::path& path) {
        return self.read([&](const Scene& scene) { return save_scene(scene, path); });
      },
      "path"_a, "Writes .glb, .gltf or .dio, and returns warnings about what the file lacks.");
}

/// From `contents` if there are any, and otherwise from the file.
ScenePointer load_model(const std::filesystem::path& path,
                        const std::optional<py::buffer>& contents, bool cache,
                        const std::optional<std::filesystem::path>& root, bool usual_up,
                        const std::string& entry, double tessellation) {
  const LoadOptions options{.asset_root = root.value_or(""),
                            .usual_up = usual_up,
                            .archive_entry = entry,
                            .tessellation = tessellation};
  const py::buffer_info buffer = contents ? contents->request() : py::buffer_info();
  const py::gil_scoped_release released;
  const std::shared_lock gate(fork_gate());
  if (!contents)
    return std::make_shared<SharedScene>(cache ? load_cached(path, options)
                                               : load_scene(path, options));
  const std::span bytes(static_cast<const std::byte*>(buffer.ptr),
                        static_cast<size_t>(buffer.size));
  Scene scene = decode_scene(bytes, path, options);
  return std::make_shared<SharedScene>(cache ? bake(scene) : std::move(scene));
}

}  // namespace

void bind_scene(py::module_& module, SceneClass& scenes) {
  bind_additions(scenes);
  bind_queries(scenes);
  bind_inspection(scenes);
  bind_actions(scenes);

  const py::call_guard<py::gil_scoped_release> released;
  module.def("demo_scene", [] { return std::make_shared<SharedScene>(demo_scene()); }, released);
  module.def("_load", load_model);
}

}  // namespace diorama::python
