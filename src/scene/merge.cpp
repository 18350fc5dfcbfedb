#include <algorithm>
#include <map>
#include <set>
#include <string>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "base/hash.hpp"
#include "diorama/scene.hpp"
#include "scene/copy_nodes.hpp"

namespace diorama {
namespace {

/// Copies a table's rows elsewhere, and then translates its ids into those of the copies.
template <class Row>
class CopiedRows {
 public:
  /// `add` takes a copy of a row and returns its new id. It may add to `from` itself.
  template <class Add>
  CopiedRows(const Table<Row>& from, const Add& add) : ids_(from.slot_count()) {
    for (const Id<Row> id : from.ids()) ids_[id.slot] = {id, add(Row(from[id]))};
  }

  /// An erased id becomes null, since in the other scene it might name an unrelated row.
  Id<Row> operator[](Id<Row> id) const {
    return id.slot < ids_.size() && ids_[id.slot].original == id ? ids_[id.slot].copy : Id<Row>{};
  }

 private:
  struct Ids {
    Id<Row> original;
    Id<Row> copy;
  };
  std::vector<Ids> ids_;
};

size_t content_size(const Texture& texture) {
  size_t size = texture.file.size();
  for (const Image& level : texture.levels) size += level.pixels.size();
  return size;
}

uint64_t content_hash(const Texture& texture) {
  uint64_t hash = hash_bytes(texture.file.span());
  for (const Image& level : texture.levels) hash = hash_bytes(level.pixels.span(), hash);
  return hash;
}

CopiedRows<Texture> merge_textures(Table<Texture>& table, const Table<Texture>& others) {
  // Only a texture of the same size can match, which spares hashing most of a large scene.
  absl::flat_hash_set<size_t> sizes;
  for (const TextureId id : others.ids()) sizes.insert(content_size(others[id]));
  absl::flat_hash_map<uint64_t, std::vector<TextureId>> by_hash;
  for (const TextureId id : table.ids()) {
    if (sizes.contains(content_size(table[id]))) by_hash[content_hash(table[id])].push_back(id);
  }

  return {others, [&](Texture texture) {
            std::vector<TextureId>& candidates = by_hash[content_hash(texture)];
            for (const TextureId id : candidates) {
              if (table[id].file == texture.file && table[id].levels == texture.levels) return id;
            }
            return candidates.emplace_back(table.add(std::move(texture)));
          }};
}

/// Treats both texts as lists with "; " between their items.
void append_new(std::string& text, const std::string& addition) {
  if (addition.empty()) return;
  if (("; " + text + "; ").find("; " + addition + "; ") != std::string::npos) return;
  text += (text.empty() ? "" : "; ") + addition;
}

template <class T>
void append_new(std::vector<T>& list, const std::vector<T>& additions) {
  std::set<T> present(list.begin(), list.end());
  for (const T& addition : additions) {
    if (present.insert(addition).second) list.push_back(addition);
  }
}

/// Returns the place in `names` of each of `others`, which is a copy in case it is `names` itself.
std::vector<uint32_t> merge_variants(std::vector<std::string>& names,
                                     std::vector<std::string> others) {
  std::map<std::string, uint32_t> place_of;
  for (uint32_t place = 0; place < names.size(); ++place) place_of.try_emplace(names[place], place);
  std::vector<uint32_t> places;
  for (std::string& name : others) {
    const auto [found, is_new] = place_of.try_emplace(name, names.size());
    if (is_new) names.push_back(std::move(name));
    places.push_back(found->second);
  }
  return places;
}

SourceInfo combined(SourceInfo info, const SourceInfo& other) {
  append_new(info.format, other.format);
  append_new(info.generator, other.generator);
  append_new(info.copyright, other.copyright);
  append_new(info.files, other.files);
  append_new(info.references, other.references);
  append_new(info.left_out, other.left_out);
  append_new(info.extensions, other.extensions);
  append_new(info.warnings, other.warnings);
  append_new(info.outside_files, other.outside_files);
  append_new(info.transient_errors, other.transient_errors);
  // These are known by their place in the list, so equal names stay apart.
  info.scenes.insert(info.scenes.end(), other.scenes.begin(), other.scenes.end());
  return info;
}

/// A scene has room for one of each, so the first is kept.
void merge_metadata(Scene& scene, const Scene& other) {
  for (const auto field : {&Scene::metadata, &Scene::asset_metadata, &Scene::file_metadata}) {
    if ((scene.*field).empty()) scene.*field = other.*field;
    if ((other.*field).empty() || scene.*field == other.*field) continue;
    append_new(scene.source.left_out, {"the scene-wide extras and XMP of all but the first model"});
  }
}

/// `copies` translate each kind of id that clips, skins and sprites hold.
void merge_motion(Scene& scene, const Scene& other, const CopiedRows<Skin>& skins, NodeId parent,
                  const auto& copies) {
  const NodeCopies& nodes = std::get<0>(copies);
  for (const SkinId id : other.skins.ids()) {
    if (!skins[id]) continue;
    for (NodeId& joint : scene.skins.edit(skins[id]).joints) joint = nodes[joint];
  }
  for (const ClipId id : other.clips.ids()) {
    Clip clip = other.clips[id];
    for (Channel& channel : clip.channels) {
      std::visit(
          [&]<class Row>(Id<Row>& target) {
            if constexpr (std::is_same_v<Row, Node>) {
              target = nodes[target];
            } else {
              target = std::get<const CopiedRows<Row>&>(copies)[target];
            }
          },
          channel.target);
    }
    scene.clips.add(std::move(clip));
  }
  const CopiedRows flipbooks(other.flipbooks, [&](Flipbook book) {
    for (MaterialId& page : book.pages) page = std::get<const CopiedRows<Material>&>(copies)[page];
    return scene.flipbooks.add(std::move(book));
  });
  for (const SpriteId id : other.sprites.ids()) {
    Sprite sprite = other.sprites[id];
    if (sprite.node && !nodes[sprite.node]) continue;
    sprite.flipbook = flipbooks[sprite.flipbook];
    sprite.node = sprite.node ? nodes[sprite.node] : parent;
    scene.sprites.add(sprite);
  }
}

}  // namespace

std::vector<NodeId> merge(Scene& scene, const Scene& other, NodeId parent) {
  if (parent) scene.nodes.checked_slot(parent);  // The only refusal, so it comes before any change.

  const CopiedRows textures = merge_textures(scene.textures, other.textures);
  const CopiedRows materials(other.materials, [&](Material material) {
    for_each_map(material, [&](TextureMap& map) { map.texture = textures[map.texture]; });
    return scene.materials.add(std::move(material));
  });
  const std::vector<uint32_t> variants = merge_variants(scene.variants, other.variants);
  const auto variant_here = [&](uint32_t variant) {
    return variant < variants.size() ? variants[variant] : UINT32_MAX;
  };
  const CopiedRows meshes(other.meshes, [&](Mesh mesh) {
    for (Primitive& primitive : mesh.primitives) {
      primitive.material = materials[primitive.material];
      for (VariantMaterial& one : primitive.variants) {
        one = {variant_here(one.variant), materials[one.material]};
      }
    }
    return scene.meshes.add(std::move(mesh));
  });
  const CopiedRows lights(other.lights,
                          [&](Light row) { return scene.lights.add(std::move(row)); });
  const CopiedRows cameras(other.cameras,
                           [&](Camera row) { return scene.cameras.add(std::move(row)); });
  scene.source = combined(scene.source, other.source);
  merge_metadata(scene, other);

  const CopiedRows skins(other.skins, [&](Skin row) { return scene.skins.add(std::move(row)); });
  const NodeCopies nodes =
      copy_nodes(other.nodes, other.nodes.subtree({}), scene.nodes, parent, [&](Node node) {
        node.mesh = meshes[node.mesh];
        node.light = lights[node.light];
        node.camera = cameras[node.camera];
        node.skin = skins[node.skin];
        return node;
      });
  merge_motion(scene, other, skins, parent, std::tie(nodes, lights, cameras, materials));
  return nodes.roots;
}

}  // namespace diorama
