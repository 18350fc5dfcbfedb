#pragma once

#include <array>

#include "diorama/scene.hpp"
#include "render/scene/device_array.hpp"
#include "render/scene/scene_data.h"
#include "render/scene/texture_store.hpp"

namespace diorama::render {

/// What a material asks of the geometry and the pipeline that draw it. The rest is only data.
struct MaterialTraits {
  MaterialId id;
  uint32_t index = 0;  ///< In the device's table, where 0 is the default material.
  uint32_t features = 0;
  bool double_sided = false;
  bool uses_second_uvs = false;
  uint8_t normal_map_uv_set = 0;

  friend bool operator==(const MaterialTraits&, const MaterialTraits&) = default;
};

/// Mirrors a scene's materials and the textures that they use.
class MaterialStore {
 public:
  explicit MaterialStore(gpu::Context& context);

  /// Returns whether any material's traits changed.
  bool update(const Scene& scene, const TextureSettings& settings, Warnings& warnings,
              const ProgressCallback& progress);

  /// The default material's, for a null or erased id.
  const MaterialTraits& traits(MaterialId id) const;

  graph::BufferRef import(graph::Graph& graph) const { return table_.import(graph); }

 private:
  using Textures = std::array<std::shared_ptr<DeviceTexture>, map_count>;
  struct Entry {
    MaterialTraits traits;
    Textures textures;
  };

  std::vector<uint32_t> find_stale_slots(const Scene& scene, const TextureSettings& settings);
  Textures request_textures(const Scene& scene, const Material& material);
  MaterialTraits write(MaterialId id, uint32_t index, Material material, const Textures& textures);

  gpu::Context& context_;
  TextureStore textures_;
  std::vector<Entry> entries_;  // By slot.
  DeviceArray<MaterialData> table_{"materials"};
  ChangeLog::Cursor material_cursor_;
  ChangeLog::Cursor texture_cursor_;
};

}  // namespace diorama::render
