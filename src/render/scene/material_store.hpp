#pragma once

#include <array>

#include "diorama/scene.hpp"
#include "render/scene/device_array.hpp"
#include "render/scene/scene_data.h"
#include "render/textures/texture_store.hpp"

namespace diorama::render {

/// What a material asks of the geometry and the pipeline that draw it. The rest is only data.
struct MaterialTraits {
  MaterialId id;
  uint32_t index = 0;  ///< In the device's table, where 0 is the default material.
  uint32_t features = 0;
  uint32_t maps = 0;
  bool double_sided = false;
  std::optional<uint8_t> tangent_uv_set;

  friend bool operator==(const MaterialTraits&, const MaterialTraits&) = default;
};

/// Mirrors a scene's materials, and tells their textures how sharp they must be.
class MaterialStore {
 public:
  MaterialStore(gpu::Context& context, TextureStore& textures);

  /// Also binds the mips that have arrived. Returns whether any material's traits changed.
  bool update(const Scene& scene, const TextureSettings& settings, Warnings& warnings);

  /// Whether a masked material was rewritten since the last call.
  bool take_mask_changes() { return std::exchange(masks_changed_, false); }

  /// `pixels_per_uv` is a frame's `texture_demand`.
  void demand(std::span<const float> pixels_per_uv);

  /// The default material's, for a null or erased id.
  const MaterialTraits& traits(MaterialId id) const;

  const DeviceArray<MaterialData>& table() const { return table_; }

 private:
  struct BoundMap {
    std::shared_ptr<DeviceTexture> texture;
    uint64_t version = 0;
    /// Turns the pixels that a unit of the first UV set spans into those for a unit of the map's.
    float demand_factor = 1.0F;

    bool is_stale() const { return texture && texture->version != version; }
  };
  using Maps = std::array<BoundMap, map_count>;
  struct Entry {
    MaterialTraits traits;
    Maps maps;
  };

  std::vector<uint32_t> find_edited_slots(const Scene& scene, const TextureSettings& settings);
  Maps request_textures(const Scene& scene, const Material& material, Warnings& warnings);
  MaterialTraits write(MaterialId id, uint32_t index, Material material, Maps& bound);

  gpu::Context& context_;
  TextureStore& textures_;
  std::vector<Entry> entries_;  // By slot.
  DeviceArray<MaterialData> table_{"materials"};
  bool masks_changed_ = false;
  ChangeLog::Cursor material_cursor_;
  ChangeLog::Cursor texture_cursor_;
};

}  // namespace diorama::render
