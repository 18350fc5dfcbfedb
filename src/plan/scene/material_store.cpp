#include "plan/scene/material_store.hpp"

#include <cmath>

#include "plan/scene/changed_slots.hpp"
#include "plan/scene/material_format.hpp"
#include "scene/drop_map.hpp"

namespace diorama::render {
namespace {

float demand_factor(const TextureMap& map) {
  const float stretch = std::sqrt(std::abs(map.transform.scale.x * map.transform.scale.y));
  const bool is_predictable = map.uv_set == 0 && map.sampler.mips != MipFilter::none && stretch > 0;
  return is_predictable ? 1 / stretch : std::numeric_limits<float>::infinity();
}

}  // namespace

MaterialStore::MaterialStore(TextureStore& textures) : textures_(textures) {
  table_.grow(1);
  table_.edit(0) = pack_factors({});
}

MaterialChanges MaterialStore::update(const Scene& scene, const TextureSettings& settings,
                                      Warnings& warnings) {
  std::vector<uint32_t> slots = find_edited_slots(scene, settings);
  // The old textures are held until all requests are in, since those may want them again.
  std::vector<Maps> replaced;
  for (const uint32_t slot : slots) {
    const Material* material = scene.materials.find(scene.materials.id_at(slot));
    replaced.push_back(std::exchange(
        entries_[slot].maps, material ? request_textures(scene, *material, warnings) : Maps{}));
  }
  replaced.clear();
  MaterialChanges changes{.of_values = !slots.empty()};
  if (textures_.take_changed()) {
    for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
      if (std::ranges::any_of(entries_[slot].maps, &BoundMap::is_stale)) slots.push_back(slot);
    }
  }

  changes.of_mips = !slots.empty();
  for (const uint32_t slot : distinct(std::move(slots))) {
    Entry& entry = entries_[slot];
    const MaterialId id = scene.materials.id_at(slot);
    const MaterialTraits traits =
        id ? write(id, slot + 1, scene.materials[id], entry.maps) : MaterialTraits{};
    changes.of_masks |= (traits.features & feature_masked) != 0;
    changes.of_traits |= std::exchange(entry.traits, traits) != traits;
  }
  changes.of_values |= changes.of_traits;
  table_.publish();
  return changes;
}

void MaterialStore::demand(std::span<const float> pixels_per_uv, bool mean_colors) {
  constexpr float least_pixels = 32;  // For `share_of_footprint`.
  textures_.reset_demand();
  for (size_t index = 1; index < std::min(pixels_per_uv.size(), table_.size()); ++index) {
    StreamedTexture* colors = entries_[index - 1].maps[base_color_map].texture.get();
    if (mean_colors && colors != nullptr && !colors->mean_color) colors->demand(1);
    if (pixels_per_uv[index] == 0) continue;
    for (const BoundMap& map : entries_[index - 1].maps) {
      if (map.texture)
        map.texture->demand(std::max(pixels_per_uv[index], least_pixels) * map.demand_factor);
    }
  }
}

std::optional<glm::vec3> MaterialStore::mean_color(uint32_t index, uint32_t map) const {
  const StreamedTexture* texture =
      index == 0 ? nullptr : entries_[index - 1].maps.at(map).texture.get();
  return texture == nullptr || texture->has_failed ? glm::vec3(1) : texture->mean_color;
}

const MaterialTraits& MaterialStore::traits(MaterialId id) const {
  static const MaterialTraits default_traits;
  const bool known = id && id.slot < entries_.size() && entries_[id.slot].traits.id == id;
  return known ? entries_[id.slot].traits : default_traits;
}

std::vector<uint32_t> MaterialStore::find_edited_slots(const Scene& scene,
                                                       const TextureSettings& settings) {
  entries_.resize(std::max<size_t>(entries_.size(), scene.materials.slot_count()));
  table_.grow(entries_.size() + 1);
  std::vector<uint32_t> slots =
      changed_slots(scene.materials.changes(), material_cursor_, entries_.size());
  const auto textures = scene.textures.changes().read(texture_cursor_);
  const bool settings_changed = textures_.configure(settings);
  return !textures || !textures->empty() || settings_changed ? slots_below(entries_.size()) : slots;
}

MaterialStore::Maps MaterialStore::request_textures(const Scene& scene, const Material& material,
                                                    Warnings& warnings) {
  const uint32_t features = features_of(material);
  Maps maps;
  uint32_t next = 0;
  for_each_map(material, [&](const TextureMap& map) {
    const uint32_t kind = next++;
    if (!scene.textures.contains(map.texture) || !reads_map(features, kind)) return;
    maps[kind] = {.texture = textures_.request(scene.textures, use_of(material, map), warnings),
                  .demand_factor = demand_factor(map)};
  });
  return maps;
}

MaterialTraits MaterialStore::write(MaterialId id, uint32_t index, Material material, Maps& bound) {
  MaterialTraits traits{id, index};
  std::array<MapData, map_count> maps{};
  uint32_t next = 0;
  for_each_map(material, [&](TextureMap& map) {
    const uint32_t kind = next++;
    StreamedTexture* texture = bound[kind].texture.get();
    if (texture == nullptr) {
      map.texture = {};
      return;
    }
    bound[kind].version = texture->version;
    if (texture->has_failed) return drop_map(material, map);
    maps[kind] = pack_map(map, texture->entry(map.sampler, textures_.settings().anisotropy));
    traits.maps |= 1U << kind;
    traits.features |= feature_uvs;
    if (map.uv_set != 0 || map.transform != UvTransform{}) traits.features |= feature_mapped_uvs;
    if (map.uv_set != 0) traits.features |= feature_second_uvs;
  });
  traits.features |= features_of(material);
  // The far side of a volume is where light leaves it, which its thickness stands for.
  traits.double_sided = material.double_sided && (traits.features & feature_volume) == 0;
  traits.tangent_uv_set =
      tangent_uv_set(material, [](const TextureMap& map) { return bool{map.texture}; });

  MaterialData& data = table_.edit(index);
  data = pack_factors(material);
  std::ranges::copy(maps, std::begin(data.maps));
  return traits;
}

}  // namespace diorama::render
