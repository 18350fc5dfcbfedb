#include "bindings.hpp"

namespace diorama::python {
namespace {

using Slots = std::vector<uint32_t>;

template <class Row>
Slots slots_of(const std::vector<Id<Row>>& ids) {
  Slots slots(ids.size());
  std::ranges::transform(ids, slots.begin(), &Id<Row>::slot);
  return slots;
}

/// Makes the next rows of an empty table take `wanted` in turn. It reuses the last freed slot
/// first.
void free_in_order(auto& table, const Slots& wanted, const auto& erase) {
  const uint32_t count = wanted.empty() ? 0 : std::ranges::max(wanted) + 1;
  std::vector<bool> is_wanted(count);
  for (const uint32_t slot : wanted) is_wanted[slot] = true;
  for (uint32_t slot = 0; slot < count; ++slot) table.add({});
  for (uint32_t slot = 0; slot < count; ++slot) {
    if (!is_wanted[slot]) erase(table.id_at(slot));
  }
  for (size_t i = wanted.size(); i-- > 0;) erase(table.id_at(wanted[i]));
}

py::tuple scene_state(const SharedScene& self) {
  const auto [scene, file] =
      self.read([](const Scene& own) { return std::pair(own, encode_scene(own)); });
  std::vector<py::bytes> warnings(scene.source.warnings.begin(), scene.source.warnings.end());
  return py::make_tuple(py::bytes(reinterpret_cast<const char*>(file.data()), file.size()),
                        slots_of(scene.nodes.subtree({})), slots_of(scene.materials.ids()),
                        scene.time, warnings);
}

/// The file numbers rows anew, but the ids in a copy's pictures must be those of the original.
ScenePointer restore_scene(const py::tuple& state) {
  const auto file = state[0].cast<std::string_view>();
  const Scene stored = decode_scene(std::as_bytes(std::span(file)), "a pickled scene");
  Scene scene{.time = state[3].cast<double>(), .name = stored.name};
  free_in_order(scene.nodes, state[1].cast<Slots>(),
                [&](NodeId id) { scene.nodes.erase_subtrees({&id, 1}); });
  free_in_order(scene.materials, state[2].cast<Slots>(),
                [&](MaterialId id) { scene.materials.erase(id); });
  merge(scene, stored);
  scene.source = {.warnings = state[4].cast<std::vector<std::string>>()};
  return std::make_shared<SharedScene>(std::move(scene));
}

}  // namespace

void bind_pickling(SceneClass& scenes) { scenes.def(py::pickle(&scene_state, &restore_scene)); }

}  // namespace diorama::python
