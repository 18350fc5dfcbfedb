#include "render/scene/material_store.hpp"

#include <cmath>

#include "render/scene/changed_slots.hpp"
#include "scene/drop_map.hpp"

namespace diorama::render {
namespace {

MapData describe(const TextureMap& map, uint32_t entry) {
  const UvTransform& transform = map.transform;
  const float cosine = std::cos(transform.rotation);
  const float sine = std::sin(transform.rotation);
  // V points down the picture, so a turn that looks anticlockwise has these signs.
  return {.entry = entry,
          .uv_set = map.uv_set,
          .u_from_uv = {cosine * transform.scale.x, sine * transform.scale.y, transform.offset.x},
          .v_from_uv = {-sine * transform.scale.x, cosine * transform.scale.y, transform.offset.y}};
}

MaterialData describe_factors(const Material& material) {
  return {
      .base_color = material.base_color,
      .emissive = material.unlit ? glm::vec3(0) : material.emissive * material.emissive_strength,
      .metallic = material.metallic,
      .roughness = material.roughness,
      .normal_scale = material.normal_scale,
      .occlusion_strength = material.occlusion_strength,
      .alpha_cutoff = material.alpha_cutoff};
}

uint32_t mode_features(const Material& material) {
  return (material.alpha_mode == AlphaMode::mask ? feature_masked : 0) |
         (material.alpha_mode == AlphaMode::blend ? feature_blended : 0) |
         (material.unlit ? feature_unlit : 0);
}

}  // namespace

MaterialStore::MaterialStore(gpu::Context& context) : context_(context), textures_(context) {
  table_.edit_all(1).front() = describe_factors({});
}

bool MaterialStore::update(const Scene& scene, const TextureSettings& settings, Warnings& warnings,
                           const ProgressCallback& progress) {
  const std::vector<uint32_t> slots = find_stale_slots(scene, settings);
  // The old textures are held until all requests are in, since those may want them again.
  std::vector<Textures> replaced;
  for (const uint32_t slot : slots) {
    const Material* material = scene.materials.find(scene.materials.id_at(slot));
    replaced.push_back(std::exchange(entries_[slot].textures,
                                     material ? request_textures(scene, *material) : Textures{}));
  }
  replaced.clear();
  textures_.load_queued(warnings, progress);

  bool traits_changed = false;
  for (const uint32_t slot : slots) {
    Entry& entry = entries_[slot];
    const MaterialId id = scene.materials.id_at(slot);
    const MaterialTraits traits =
        id ? write(id, slot + 1, scene.materials[id], entry.textures) : MaterialTraits{};
    traits_changed |= std::exchange(entry.traits, traits) != traits;
  }
  table_.upload(context_.uploader);
  return traits_changed;
}

const MaterialTraits& MaterialStore::traits(MaterialId id) const {
  static const MaterialTraits default_traits;
  const bool known = id && id.slot < entries_.size() && entries_[id.slot].traits.id == id;
  return known ? entries_[id.slot].traits : default_traits;
}

std::vector<uint32_t> MaterialStore::find_stale_slots(const Scene& scene,
                                                      const TextureSettings& settings) {
  if (scene.materials.slot_count() > entries_.size()) {
    entries_.resize(scene.materials.slot_count());
    table_.edit_all(entries_.size() + 1);
  }
  std::vector<uint32_t> slots =
      changed_slots(scene.materials.changes(), material_cursor_, entries_.size());
  const auto textures = scene.textures.changes().read(texture_cursor_);
  const bool settings_changed = textures_.settings() != settings;
  textures_.configure(settings);
  return !textures || !textures->empty() || settings_changed ? slots_below(entries_.size()) : slots;
}

MaterialStore::Textures MaterialStore::request_textures(const Scene& scene,
                                                        const Material& material) {
  Textures textures;
  uint32_t next = 0;
  for_each_map(material, [&](const TextureMap& map) {
    const uint32_t kind = next++;
    if (!scene.textures.contains(map.texture) || (material.unlit && kind != base_color_map)) return;
    textures[kind] = textures_.request(scene.textures, use_of(material, map));
  });
  return textures;
}

MaterialTraits MaterialStore::write(MaterialId id, uint32_t index, Material material,
                                    const Textures& textures) {
  MaterialTraits traits{id, index, mode_features(material), material.double_sided};
  std::array<MapData, map_count> maps{};
  uint32_t next = 0;
  for_each_map(material, [&](TextureMap& map) {
    const uint32_t kind = next++;
    if (!textures[kind]) return;
    if (!textures[kind]->usable()) return drop_map(material, map);
    maps[kind] = describe(
        map, textures[kind]->entry(context_, map.sampler, textures_.settings().anisotropy));
    traits.features |= 1U << kind;
    if (map.uv_set != 0 || map.transform != UvTransform{}) traits.features |= feature_mapped_uvs;
    traits.uses_second_uvs |= map.uv_set != 0;
    if (kind == normal_map) traits.normal_map_uv_set = map.uv_set != 0 ? 1 : 0;
  });
  MaterialData& data = table_.edit(index);
  data = describe_factors(material);
  std::ranges::copy(maps, std::begin(data.maps));
  return traits;
}

}  // namespace diorama::render
