#pragma once

#include "bindings.hpp"

// Turns the fields of a scene's rows into Python's properties.

namespace diorama::python {

/// `get(scene, self)` and `set(scene, self, value)` become a property.
template <class Value, class Self>
void add_property(py::class_<Self>& type, const char* name, auto get, auto set,
                  const char* help = "") {
  type.def_property(
      name,
      [get](const Self& self) {
        return self.scene->read([&](const Scene& scene) { return Value(get(scene, self)); });
      },
      [set](const Self& self, const Value& value) {
        self.scene->write([&](Scene& scene) { set(scene, self, value); });
      },
      help);
}

template <class Row>
auto& table_of(auto& scene) {
  return std::get<std::conditional_t<std::is_const_v<std::remove_reference_t<decltype(scene)>>,
                                     const Table<Row>&, Table<Row>&>>(
      std::tie(scene.meshes, scene.materials, scene.lights, scene.cameras));
}

// Each kind of handle overloads these two with what it stands for.
template <class Row>
const Row& read_target(const Scene& scene, const Handle<Row>& self) {
  return table_of<Row>(scene)[self.id];
}
template <class Row>
Row& edit_target(Scene& scene, const Handle<Row>& self) {
  return table_of<Row>(scene).edit(self.id);
}

/// Adds the fields of what a handle stands for, or of one of its parts.
template <class Self, class Target, class Part = Target>
class FieldBinder {
 public:
  explicit FieldBinder(py::class_<Self>& type, Part Target::* part = nullptr)
      : type_(type), part_(part) {}

  template <class Inner>
  FieldBinder<Self, Target, Inner> within(Inner Target::* part) const {
    return FieldBinder<Self, Target, Inner>(type_, part);
  }

  template <class Value>
  FieldBinder& add(const char* name, Value Part::* field) {
    add_property<Value>(
        type_, name,
        [part = part_, field](const Scene& scene, const Self& self) {
          return part_of(read_target(scene, self), part).*field;
        },
        [part = part_, field](Scene& scene, const Self& self, const Value& value) {
          part_of(edit_target(scene, self), part).*field = value;
        });
    return *this;
  }

  /// An enumeration, by the `names` of its values, which must last.
  template <class Enum>
  FieldBinder& add(const char* name, Enum Part::* field, std::span<const std::string_view> names) {
    add_property<std::string>(
        type_, name,
        [part = part_, field, names](const Scene& scene, const Self& self) {
          return names[static_cast<size_t>(part_of(read_target(scene, self), part).*field)];
        },
        [part = part_, field, names](Scene& scene, const Self& self, const std::string& value) {
          part_of(edit_target(scene, self), part).*field = static_cast<Enum>(choose(value, names));
        });
    return *this;
  }

 private:
  static auto& part_of(auto& target, [[maybe_unused]] Part Target::* part) {
    if constexpr (std::is_same_v<Part, Target>) {
      return target;
    } else {
      return target.*part;
    }
  }

  py::class_<Self>& type_;
  Part Target::* part_;
};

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

/// Gives scenes a list of all rows of a table.
template <class Row>
void add_row_list(SceneClass& scenes, const char* name) {
  scenes.def_property_readonly(name, [](const ScenePointer& self) {
    return handles(self, self->read([](const Scene& scene) { return table_of<Row>(scene).ids(); }));
  });
}

}  // namespace diorama::python
