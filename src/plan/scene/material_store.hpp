#pragma once

#include <array>

#include "diorama/scene.hpp"
#include "plan/scene/edited_array.hpp"
#include "plan/textures/texture_store.hpp"
#include "shading/scene_data.h"

namespace diorama::render {

/// What a material asks of the geometry and the pipeline that draw it. The rest is only data.
struct MaterialTraits {
  MaterialId id;
  uint32_t index = 0;  ///< In the table, where 0 is the default material.
  uint32_t features = 0;
  uint32_t maps = 0;
  bool double_sided = false;
  std::optional<uint8_t> tangent_uv_set;

  friend bool operator==(const MaterialTraits&, const MaterialTraits&) = default;
};

struct MaterialChanges {
  bool of_traits = false;
  bool of_values = false;  ///< Of more than a texture's mips.
  bool of_mips = false;
  bool of_masks = false;  ///< Any of these, in a masked material.
};

/// Mirrors a scene's materials, and tells their textures how sharp they must be.
class MaterialStore {
 public:
  explicit MaterialStore(TextureStore& textures);

  /// Also binds the mips that have arrived.
  MaterialChanges update(const Scene& scene, const TextureSettings& settings, Warnings& warnings);

  /// `pixels_per_uv` is a frame's `texture_demand`. With `mean_colors`, every base colour needs a
  /// mip.
  void demand(std::span<const float> pixels_per_uv, bool mean_colors);

  /// Of a map of the material at `index` in the table: white if it has none, and null if none has
  /// loaded.
  std::optional<glm::vec3> mean_color(uint32_t index, uint32_t map) const;

  /// The default material's, for a null or erased id.
  const MaterialTraits& traits(MaterialId id) const;

  const EditedArray<MaterialData>& table() const { return table_; }

 private:
  struct BoundMap {
    std::shared_ptr<StreamedTexture> texture;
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

  TextureStore& textures_;
  std::vector<Entry> entries_;  // By slot.
  EditedArray<MaterialData> table_;
  ChangeLog::Cursor material_cursor_;
  ChangeLog::Cursor texture_cursor_;
};

}  // namespace diorama::render
