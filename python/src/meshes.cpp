#include <numeric>

#include "properties.hpp"

namespace diorama::python {
namespace {

using namespace py::literals;
using Floats = std::optional<Numbers<float>>;
using Faces = std::optional<Numbers<uint32_t>>;

struct PrimitiveHandle {
  ScenePointer scene;
  MeshId mesh;
  size_t place = 0;

  Primitive get() const {
    return scene->read([&](const Scene& all) { return all.meshes[mesh].primitives.at(place); });
  }

  /// Changes nothing unless the result is valid. `change` must not touch Python.
  void edit(const std::function<void(Primitive&)>& change) const {
    scene->write([&](Scene& all) {
      Primitive primitive = all.meshes[mesh].primitives.at(place);
      change(primitive);
      validate(primitive);
      all.meshes.edit(mesh).primitives[place] = std::move(primitive);
    });
  }
};

/// Colours may lack their alpha.
template <glm::length_t Width>
SharedArray<glm::vec<Width, float>> to_attribute(const Floats& array, const char* name) {
  if (!array) return {};
  if (array->ndim() != 2 || (array->shape(1) != Width && (Width != 4 || array->shape(1) != 3)))
    throw py::value_error(fmt::format("{} must be N x {}", name, Width));
  std::vector rows(array->shape(0), glm::vec<Width, float>(1));
  const py::ssize_t width = array->shape(1);
  const float* numbers = array->data();
  for (size_t i = 0; i < rows.size(); ++i) std::copy_n(numbers + width * i, width, &rows[i][0]);
  return rows;
}

void set_faces(Primitive& primitive, const Faces& faces) {
  if (faces &&
      (faces->ndim() != 2 || faces->shape(1) < 2 || faces->shape(1) > 3 || faces->size() == 0))
    throw py::value_error("faces must be N x 3 for triangles, or N x 2 for lines");
  primitive.topology = faces ? static_cast<Topology>(faces->shape(1)) : Topology::points;
  if (faces) primitive.indices = std::vector(faces->data(), faces->data() + faces->size());
}

Handle<Node> add_mesh(const ScenePointer& self, const Floats& positions, const Faces& faces,
                      const Floats& normals, const Floats& uvs, const Floats& colors,
                      const std::optional<Handle<Material>>& material, const std::string& name) {
  Primitive primitive{.positions = to_attribute<3>(positions, "positions"),
                      .normals = to_attribute<3>(normals, "normals"),
                      .uvs = {to_attribute<2>(uvs, "uvs")},
                      .colors = to_attribute<4>(colors, "colors"),
                      .material = id_in(self, material)};
  set_faces(primitive, faces);
  validate(primitive);
  return {self, self->write([&](Scene& scene) {
            if (!primitive.material)
              primitive.material = scene.materials.add({.metallic = 0, .roughness = 0.5F});
            return scene.nodes.add({name, scene.meshes.add({name, {primitive}})});
          })};
}

template <glm::length_t Width>
void add_attribute(py::class_<PrimitiveHandle>& type, const char* name,
                   SharedArray<glm::vec<Width, float>>& (*attribute_of)(Primitive&)) {
  type.def_property(
      name,
      [=](const PrimitiveHandle& self) -> std::optional<py::array> {
        Primitive primitive = self.get();
        const auto& array = attribute_of(primitive);
        if (array.empty()) return std::nullopt;
        return view_of<float>(array, {array.size(), Width});
      },
      [=](const PrimitiveHandle& self, const Floats& values) {
        const auto array = to_attribute<Width>(values, name);
        self.edit([&](Primitive& primitive) { attribute_of(primitive) = array; });
      });
}

std::optional<py::array> get_faces(const PrimitiveHandle& self) {
  const Primitive primitive = self.get();
  if (primitive.topology == Topology::points) return std::nullopt;
  const auto width = static_cast<size_t>(primitive.topology);
  const auto in_order = [](std::span<uint32_t> all) { std::iota(all.begin(), all.end(), 0U); };
  return view_of<uint32_t>(primitive.indices.empty()
                               ? SharedArray<uint32_t>::build(primitive.index_count(), in_order)
                               : primitive.indices,
                           {primitive.index_count() / width, width});
}

void bind_primitive(py::module_& module) {
  py::class_<PrimitiveHandle> type(module, "Primitive",
                                   "Geometry with one material. Its arrays are read-only views; "
                                   "assign a whole one to change it.");
  add_attribute<3>(type, "positions", [](Primitive& one) -> auto& { return one.positions; });
  add_attribute<3>(type, "normals", [](Primitive& one) -> auto& { return one.normals; });
  add_attribute<4>(type, "tangents", [](Primitive& one) -> auto& { return one.tangents; });
  add_attribute<2>(type, "uvs", [](Primitive& one) -> auto& { return one.uvs[0]; });
  add_attribute<2>(type, "second_uvs", [](Primitive& one) -> auto& { return one.uvs[1]; });
  add_attribute<4>(type, "colors", [](Primitive& one) -> auto& { return one.colors; });
  add_attribute<3>(type, "splat_scales", [](Primitive& one) -> auto& { return one.splats.scales; });
  add_attribute<4>(type, "splat_rotations",
                   [](Primitive& one) -> auto& { return one.splats.rotations; });
  add_attribute<4>(type, "splat_colors", [](Primitive& one) -> auto& { return one.splats.colors; });
  type.def_property("faces", get_faces, [](const PrimitiveHandle& self, const Faces& faces) {
    Primitive given;
    set_faces(given, faces);
    self.edit([&](Primitive& primitive) {
      primitive.topology = given.topology;
      primitive.indices = given.indices;
    });
  });
  type.def_property(
      "material",
      [](const PrimitiveHandle& self) { return handle_if(self.scene, self.get().material); },
      [](const PrimitiveHandle& self, const std::optional<Handle<Material>>& material) {
        self.edit([&](Primitive& primitive) { primitive.material = id_in(self.scene, material); });
      });
}

}  // namespace

void bind_meshes(py::module_& module, SceneClass& scenes) {
  bind_primitive(module);
  auto type = add_row_class<Mesh>(module, "Mesh", "Primitives that any number of nodes show.");
  FieldBinder<Handle<Mesh>, Mesh>(type).add("name", &Mesh::name).add("weights", &Mesh::weights);
  type.def_property_readonly("primitives", [](const Handle<Mesh>& self) {
    std::vector<PrimitiveHandle> all(self.scene->read(
        [&](const Scene& scene) { return scene.meshes[self.id].primitives.size(); }));
    for (size_t place = 0; place < all.size(); ++place) all[place] = {self.scene, self.id, place};
    return all;
  });
  add_row_list<Mesh>(scenes, "meshes");
  scenes.def("add_mesh", add_mesh, "positions"_a, "faces"_a = py::none(), py::kw_only(),
             "normals"_a = py::none(), "uvs"_a = py::none(), "colors"_a = py::none(),
             "material"_a = py::none(), "name"_a = "",
             "Copies triangles, lines, or without faces points. Colours are linear, from 0 to 1.");
}

}  // namespace diorama::python
