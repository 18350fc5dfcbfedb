#pragma once

#include <mutex>
#include <shared_mutex>

#include <fmt/core.h>
#include <glm/matrix.hpp>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "diorama/diorama.hpp"

/// A vector comes from any sequence of its length, and becomes a NumPy array.
template <glm::length_t Size, class T>
struct pybind11::detail::type_caster<glm::vec<Size, T>> {
  using Vector = glm::vec<Size, T>;
  PYBIND11_TYPE_CASTER(Vector, const_name("vector") + const_name<Size>());

  bool load(handle source, bool /*convert*/) {
    const auto numbers = array_t < T, array::c_style | array::forcecast > ::ensure(source);
    if (!numbers || numbers.ndim() != 1 || numbers.size() != Size) return false;
    std::copy_n(numbers.data(), Size, &value[0]);
    return true;
  }

  static handle cast(const Vector& vector, return_value_policy /*policy*/, handle /*parent*/) {
    return array_t<T>(Size, &vector[0]).release();
  }
};

namespace diorama::python {

namespace py = pybind11;

/// Whoever holds another lock shares this one. A fork waits for it, so that the child finds no lock
/// held by a thread that it does not have.
std::shared_mutex& fork_gate();

/// A scene that several threads may use. Its lock is never held together with the GIL, so the
/// functions that are given to it must not touch Python.
class SharedScene {
 public:
  explicit SharedScene(Scene scene = {}) : scene_(std::move(scene)) {}

  auto read(const auto& function) const {
    const py::gil_scoped_release released;
    const std::shared_lock gate(fork_gate());
    const std::shared_lock lock(mutex_);
    return function(scene_);
  }

  auto write(const auto& function) {
    const py::gil_scoped_release released;
    const std::shared_lock gate(fork_gate());
    const std::unique_lock lock(mutex_);
    return function(scene_);
  }

 private:
  mutable std::shared_mutex mutex_;
  Scene scene_;
};
using ScenePointer = std::shared_ptr<SharedScene>;

/// A row of a scene, which it keeps alive.
template <class Row>
struct Handle {
  ScenePointer scene;
  Id<Row> id;

  Id<Row> in(const ScenePointer& other) const {
    if (other != scene) throw Error(ErrorKind::usage, "it belongs to another scene");
    return id;
  }
};

template <class Row>
std::vector<Handle<Row>> handles(const ScenePointer& scene, const std::vector<Id<Row>>& ids) {
  std::vector<Handle<Row>> all;
  all.reserve(ids.size());
  for (const Id<Row> id : ids) all.push_back({scene, id});
  return all;
}

/// None for a null id.
template <class Row>
std::optional<Handle<Row>> handle_if(const ScenePointer& scene, Id<Row> id) {
  return id ? std::optional(Handle<Row>{scene, id}) : std::nullopt;
}

template <class Row>
Id<Row> id_in(const ScenePointer& scene, const std::optional<Handle<Row>>& row) {
  return row ? row->in(scene) : Id<Row>();
}

template <class Number>
using Numbers = py::array_t<Number, py::array::c_style | py::array::forcecast>;
using Size = std::pair<uint32_t, uint32_t>;

/// From rows. Throws `ValueError`, with `name`, for another shape.
template <glm::length_t Side>
glm::mat<Side, Side, double> to_matrix(const Numbers<double>& rows, const std::string& name) {
  if (rows.ndim() != 2 || rows.shape(0) != Side || rows.shape(1) != Side)
    throw py::value_error(fmt::format("{0} must be {1} x {1}", name, Side));
  glm::mat<Side, Side, double> transposed;
  std::copy_n(rows.data(), Side * Side, &transposed[0][0]);
  return glm::transpose(transposed);
}

/// A read-only array that shares the elements.
template <class Number, class Element>
py::array view_of(const SharedArray<Element>& elements, const std::vector<size_t>& shape) {
  const py::capsule owner(new SharedArray<Element>(elements),
                          [](void* held) { delete static_cast<SharedArray<Element>*>(held); });
  py::array array =
      py::array_t<Number>(shape, reinterpret_cast<const Number*>(elements.data()), owner);
  array.attr("setflags")(py::arg("write") = false);
  return array;
}

template <glm::length_t Size>
py::array to_array(const glm::mat<Size, Size, double>& matrix) {
  return py::array_t<double, py::array::f_style>({Size, Size}, &matrix[0][0]).attr("copy")();
}

py::array to_array(const Affine& affine);
py::array to_array(const Image& image);
/// From H×W×3 or H×W×4, of sRGB bytes or linear floats.
Image to_image(const py::array& array);

/// The position of `name`. Throws `ValueError` with the choices.
size_t choose(const std::string& name, std::span<const std::string_view> choices);

using SceneClass = py::class_<SharedScene, ScenePointer>;

void bind_materials(py::module_& module, SceneClass& scenes);
void bind_meshes(py::module_& module, SceneClass& scenes);
void bind_optics(py::module_& module, SceneClass& scenes);
void bind_nodes(py::module_& module, SceneClass& scenes);
void bind_views(py::module_& module, SceneClass& scenes);
void bind_pickling(SceneClass& scenes);
void bind_scene(py::module_& module, SceneClass& scenes);
void bind_renderer(py::module_& module);

}  // namespace diorama::python
