#pragma once

#include "native/raster/draw_list.hpp"
#include "native/raster/footprint.hpp"
#include "plan/scene/scene_mirror.hpp"

namespace diorama::render::native {

/// What to cull a scene for.
struct CullingView {
  PlacedView view;
  std::span<const DrawStyle> styles;  ///< By bucket.
  float lod_error = 0.0F;             ///< In pixels.
  float margin = 0.0F;                ///< How far from a pixel's centre its samples lie, in pixels.
  float point_size = 1.0F;
  bool drops_anything = true;      ///< Otherwise it only chooses detail.
  uint32_t wave_count = 1;         ///< With more than one, what is hidden is dropped too.
  std::span<const uint32_t> only;  ///< If not empty, a word for each block: its objects that count.
};

/// Culls blocks of objects, objects and clusters, and picks levels of detail.
///
/// It works in waves from near to far. The caller draws each wave before it asks for the next,
/// which is tested against that depth. So occlusion culling needs no earlier frame, and a cut costs
/// no more than any other. Layers come in a last wave of their own. The order of the result depends
/// on nothing but the scene and the view.
class Culling {
 public:
  /// It raises `texture_demand`, which has a number for each material.
  Culling(const SceneMirror& scene, const HostGeometries& geometries, const CullingView& target,
          const VisibilityBuffer& buffer, std::span<float> texture_demand);

  /// Appends wave `wave`, which must follow the one before. That of the layers is `wave_count`.
  void add_wave(uint32_t wave, std::vector<DrawnCluster>& drawn);

  uint32_t objects_visible() const { return objects_visible_; }

 private:
  /// Something that has yet to be tested.
  struct Item {
    enum class Kind : uint8_t { block, object, clusters, chosen_cluster };
    Kind kind = Kind::block;
    uint8_t wave = 0;
    uint16_t cluster_count = 0;
    uint32_t index = 0;  // Of the block or the object.
    uint32_t first_cluster = 0;
    // A postponed object keeps what its first test found, so that the second reads no box.
    glm::u16vec2 low_pixel{0};
    glm::u16vec2 high_pixel{0};
    float nearest_depth = std::numeric_limits<float>::infinity();
    float center_distance = 0.0F;
  };
  struct alignas(64) Findings {
    std::vector<DrawnCluster> drawn;
    std::vector<Item> postponed;
    uint32_t objects_visible = 0;
  };
  class Task;

  void spread_waves();
  uint8_t wave_at(float distance) const;

  const ObjectBlocks& objects_;
  const HostGeometries& geometries_;
  const CullingView& target_;
  const VisibilityBuffer& buffer_;
  std::span<float> texture_demand_;
  std::vector<float> wave_ends_;  // Distances along the view.
  std::vector<std::vector<Item>> waves_;
  std::vector<Findings> findings_;
  uint32_t objects_visible_ = 0;
};

}  // namespace diorama::render::native
