#include "model/stand_ins.hpp"

#include <set>

namespace diorama::editor {
namespace {

std::vector<TextureId> textures_of(const Material& material) {
  std::vector<TextureId> textures;
  for_each_map(material, [&](const TextureMap& map) { textures.push_back(map.texture); });
  return textures;
}

/// Calls `visit` with the rows that have the same position in both tables.
template <class Row>
void for_each_pair(const Table<Row>& a, const Table<Row>& b, const auto& visit) {
  if (a.size() != b.size()) return;
  const std::vector<Id<Row>> others = b.ids();
  auto other = others.begin();
  for (const Id<Row> id : a.ids()) visit(a[id], b[*other++]);
}

}  // namespace

StandIns::Arrays StandIns::arrays_of(const Primitive& primitive) {
  Arrays arrays{primitive.indices.data()};
  for_each_attribute(primitive, [&](const auto& array) { arrays.push_back(array.data()); });
  return arrays;
}

void StandIns::add_meshes(const Scene& source, const Scene& baked) {
  for_each_pair(source.meshes, baked.meshes, [&](const Mesh& plain, const Mesh& better) {
    if (plain.primitives.size() != better.primitives.size()) return;
    for (size_t i = 0; i < plain.primitives.size(); ++i) {
      if (plain.primitives[i].triangle_count() == 0) continue;
      primitives_.try_emplace(arrays_of(plain.primitives[i]), plain.primitives[i],
                              better.primitives[i]);
    }
  });
}

void StandIns::add_textures(const Scene& source, const Scene& baked) {
  // A bake has a texture for each way in which an image is used.
  std::map<TextureId, std::set<TextureId>> baked_as;
  for_each_pair(source.materials, baked.materials, [&](const Material& a, const Material& b) {
    const std::vector<TextureId> plain = textures_of(a);
    const std::vector<TextureId> better = textures_of(b);
    for (size_t i = 0; i < plain.size(); ++i) baked_as[plain[i]].insert(better[i]);
  });
  for (const auto& [id, rows] : baked_as) {
    const Texture* plain = source.textures.find(id);
    const Texture* better = baked.textures.find(*rows.begin());
    if (plain == nullptr || better == nullptr || rows.size() > 1 || plain->file.empty()) continue;
    textures_.try_emplace(plain->file.data(), plain->file, better->levels);
  }
}

bool StandIns::put_into(Scene& scene) const {
  bool has_replaced = false;
  for (const MeshId id : scene.meshes.ids()) {
    for (size_t i = 0; i < scene.meshes[id].primitives.size() && !primitives_.empty(); ++i) {
      const Primitive& plain = scene.meshes[id].primitives[i];
      if (plain.detail.contents) continue;
      const auto found = primitives_.find(arrays_of(plain));
      if (found == primitives_.end()) continue;
      Primitive better = found->second.second;
      better.material = plain.material;
      scene.meshes.edit(id).primitives[i] = std::move(better);
      has_replaced = true;
    }
  }
  for (const TextureId id : scene.textures.ids()) {
    const auto found = textures_.find(scene.textures[id].file.data());
    if (found == textures_.end()) continue;
    scene.textures.edit(id) = {.name = scene.textures[id].name, .levels = found->second.second};
    has_replaced = true;
  }
  return has_replaced;
}

}  // namespace diorama::editor
