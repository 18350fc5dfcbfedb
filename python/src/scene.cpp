#include <cstring>

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include "bindings.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;
using SceneClass = py::class_<SharedScene, ScenePointer>;
template <class Number>
using Numbers = std::optional<py::array_t<Number, py::array::c_style | py::array::forcecast>>;

/// Colours may lack their alpha.
template <glm::length_t Size>
SharedArray<glm::vec<Size, float>> to_attribute(const Numbers<float>& array, const char* name) {
  if (!array) return {};
  if (array->ndim() != 2 || (array->shape(1) != Size && (Size != 4 || array->shape(1) != 3)))
    throw py::value_error(fmt::format("{} must be N x {}", name, Size));
  std::vector rows(array->shape(0), glm::vec<Size, float>(1));
  const py::ssize_t width = array->shape(1);
  const float* numbers = array->data();
  for (size_t i = 0; i < rows.size(); ++i) std::copy_n(numbers + width * i, width, &rows[i][0]);
  return rows;
}

Handle<Node> add_mesh(const ScenePointer& self, const Numbers<float>& positions,
                      const Numbers<uint32_t>& faces, const Numbers<float>& normals,
                      const Numbers<float>& uvs, const Numbers<float>& colors,
                      const std::optional<Handle<Material>>& material, const std::string& name) {
  if (faces &&
      (faces->ndim() != 2 || faces->shape(1) < 2 || faces->shape(1) > 3 || faces->size() == 0))
    throw py::value_error("faces must be N x 3 for triangles, or N x 2 for lines");
  Primitive primitive{.topology = faces ? static_cast<Topology>(faces->shape(1)) : Topology::points,
                      .positions = to_attribute<3>(positions, "positions"),
                      .normals = to_attribute<3>(normals, "normals"),
                      .uvs = {to_attribute<2>(uvs, "uvs")},
                      .colors = to_attribute<4>(colors, "colors"),
                      .material = material ? material->in(self) : MaterialId()};
  if (faces) primitive.indices = std::vector(faces->data(), faces->data() + faces->size());
  validate(primitive);
  return {self, self->write([&](Scene& scene) {
            if (!primitive.material)
              primitive.material = scene.materials.add({.metallic = 0, .roughness = 0.5F});
            return scene.nodes.add({name, scene.meshes.add({name, {primitive}})});
          })};
}

template <class Row>
Id<Row> at_position(const Table<Row>& table, size_t position, const char* kind) {
  if (position >= table.size())
    throw py::index_error(
        fmt::format("there is no {} {}; the scene has {}", kind, position, table.size()));
  return table.ids()[position];
}

void bind_additions(SceneClass& type) {
  type.def("add_mesh", add_mesh, "positions"_a, "faces"_a = py::none(), py::kw_only(),
           "normals"_a = py::none(), "uvs"_a = py::none(), "colors"_a = py::none(),
           "material"_a = py::none(), "name"_a = "",
           "Copies triangles, lines, or without faces points. Colours are linear, from 0 to 1.");
  type.def(
      "add_material",
      [](const ScenePointer& self, const glm::vec4& color, float metallic, float roughness,
         const std::string& name) {
        return Handle<Material>{self, self->write([&](Scene& scene) {
                                  return scene.materials.add({name, color, metallic, roughness});
                                })};
      },
      "base_color"_a = py::make_tuple(1, 1, 1, 1), "metallic"_a = 0, "roughness"_a = 0.5,
      "name"_a = "");
  type.def(
      "add_light",
      [](const ScenePointer& self, const std::string& kind, float intensity,
         const glm::vec3& color) {
        constexpr std::string_view kinds[] = {"directional", "point", "spot"};
        const Light light{"", static_cast<LightType>(choose(kind, kinds)), color, intensity};
        return Handle<Node>{self, self->write([&](Scene& scene) {
                              return scene.nodes.add({.light = scene.lights.add(light)});
                            })};
      },
      "type"_a, "intensity"_a, "color"_a = py::make_tuple(1, 1, 1),
      "In lux or candela. It shines down its node's -Z.");
  type.def(
      "add",
      [](const ScenePointer& self, const SharedScene& other, const std::string& name) {
        const Scene copy = other.read([](const Scene& scene) { return scene; });
        return Handle<Node>{self, self->write([&](Scene& scene) {
                              const NodeId root = scene.nodes.add({name});
                              merge(scene, copy, root);
                              return root;
                            })};
      },
      "other"_a, "name"_a = "", "Copies another scene under a new node.");
}

void bind_queries(SceneClass& type) {
  type.def_property_readonly("nodes", [](const ScenePointer& self) {
    return handles(self, self->read([](const Scene& scene) { return scene.nodes.subtree({}); }));
  });
  type.def_property_readonly("materials", [](const ScenePointer& self) {
    return handles(self, self->read([](const Scene& scene) { return scene.materials.ids(); }));
  });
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
        return node ? std::optional(Handle<Node>{self, node}) : std::nullopt;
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

}  // namespace

void bind_scene(py::module_& module) {
  py::class_<View>(module, "View",
                   "A camera. Its vertical angle is in degrees; a height makes it orthographic.")
      .def(py::init([](const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up,
                       float angle, std::optional<float> height) {
             return look_at(
                 eye, target, up,
                 {.projection = height ? Projection::orthographic : Projection::perspective,
                  .vertical_angle = glm::radians(angle),
                  .height = height.value_or(2)});
           }),
           "eye"_a, "target"_a, "up"_a = py::make_tuple(0, 1, 0), "angle"_a = 30,
           "height"_a = py::none())
      .def_readonly("position", &View::position);

  SceneClass type(module, "Scene", "Nodes, meshes, materials and clips, in metres with +Y up.");
  type.def(py::init<>());
  bind_additions(type);
  bind_queries(type);
  bind_actions(type);

  const py::call_guard<py::gil_scoped_release> released;
  module.def("demo_scene", [] { return std::make_shared<SharedScene>(demo_scene()); }, released);
  module.def(
      "load",
      [](const std::filesystem::path& path, bool cache,
         const std::optional<std::filesystem::path>& root, bool usual_up, const std::string& entry,
         double tessellation) {
        const LoadOptions options{.asset_root = root.value_or(""),
                                  .usual_up = usual_up,
                                  .archive_entry = entry,
                                  .tessellation = tessellation};
        return std::make_shared<SharedScene>(cache ? load_cached(path, options)
                                                   : load_scene(path, options));
      },
      "path"_a, py::kw_only(), "cache"_a = false, "asset_root"_a = py::none(), "usual_up"_a = false,
      "archive_entry"_a = "", "tessellation"_a = LoadOptions().tessellation, released,
      "Reads a model, or with cache its bake. Files outside asset_root are refused. usual_up is "
      "--up auto, and the rest are as their flags.");
}

}  // namespace diorama::python
