#include <cmath>

#include <glm/matrix.hpp>

#include "base/fail.hpp"
#include "diorama/scene.hpp"

namespace diorama {
namespace {

/// Whether `linear` squashes space into a plane, as far as floats can tell. A zero scale under a
/// rotation leaves a determinant of rounding error, so that is compared with the sum of the
/// products that it is made of.
bool flattens(const glm::dmat3& linear) {
  constexpr double rounding_error = 1e-6;
  double products = 0;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    products += std::abs(linear[0][i]) *
                (std::abs(linear[1][j] * linear[2][k]) + std::abs(linear[1][k] * linear[2][j]));
  }
  return !(std::abs(glm::determinant(linear)) > rounding_error * products);
}

/// Remembers which rows of a table something leads to, and erases the rest.
template <class Row>
class UsedRows {
 public:
  explicit UsedRows(Table<Row>& table) : table_(table), used_(table.slot_count()) {}

  void mark(Id<Row> id) {
    if (table_.contains(id)) used_[id.slot] = true;
  }

  void erase_others() {
    for (const Id<Row> id : table_.ids()) {
      if (!used_[id.slot]) table_.erase(id);
    }
  }

 private:
  Table<Row>& table_;
  std::vector<bool> used_;
};

}  // namespace

void reparent_in_place(Scene& scene, NodeId node, NodeId parent) {
  Hierarchy& nodes = scene.nodes;
  const Affine world = nodes.world(node);
  const Affine frame = parent ? nodes.world(parent) : Affine{};
  if (flattens(frame.linear)) {
    fail(ErrorKind::usage, "node '{}' cannot stay in place under '{}', which has a scale of zero",
         nodes[node].name, nodes[parent].name);
  }
  // An `Affine` would round the inverse to floats, which moves a node that is far from its parent.
  const glm::dmat3 frame_from_world = glm::inverse(glm::dmat3(frame.linear));
  const Transform local =
      to_transform({frame_from_world * glm::dmat3(world.linear),
                    frame_from_world * (world.translation - frame.translation)});
  nodes.reparent(node, parent);
  nodes.set_local(node, local);
}

void erase_unused(Scene& scene) {
  UsedRows meshes(scene.meshes);
  UsedRows lights(scene.lights);
  UsedRows cameras(scene.cameras);
  UsedRows skins(scene.skins);
  for (const NodeId id : scene.nodes.ids()) {
    const Node& node = scene.nodes[id];
    meshes.mark(node.mesh);
    lights.mark(node.light);
    cameras.mark(node.camera);
    skins.mark(node.skin);
  }
  meshes.erase_others();
  lights.erase_others();
  cameras.erase_others();
  skins.erase_others();

  UsedRows flipbooks(scene.flipbooks);
  for (const SpriteId id : scene.sprites.ids()) flipbooks.mark(scene.sprites[id].flipbook);
  flipbooks.erase_others();

  UsedRows materials(scene.materials);
  for (const FlipbookId id : scene.flipbooks.ids()) {
    for (const MaterialId page : scene.flipbooks[id].pages) materials.mark(page);
  }
  for (const MeshId id : scene.meshes.ids()) {
    for (const Primitive& primitive : scene.meshes[id].primitives) {
      materials.mark(primitive.material);
      for (const VariantMaterial& variant : primitive.variants) materials.mark(variant.material);
    }
  }
  materials.erase_others();

  UsedRows textures(scene.textures);
  for (const MaterialId id : scene.materials.ids()) {
    for_each_map(scene.materials[id], [&](const TextureMap& map) { textures.mark(map.texture); });
  }
  textures.erase_others();
}

}  // namespace diorama
