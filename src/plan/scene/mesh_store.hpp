#pragma once

#include "plan/scene/geometry_store.hpp"
#include "plan/scene/material_store.hpp"

namespace diorama::render {

/// Everything that must be equal for primitives to be drawn by one call. The order is the order
/// of drawing: masked surfaces follow opaque ones, whose depth hides them cheaply.
struct DrawState {
  uint32_t features = 0;
  uint32_t maps = 0;
  bool double_sided = false;
  bool mirrored = false;

  bool has(uint32_t any_of_features) const { return (features & any_of_features) != 0; }
  bool has_faces() const { return !has(feature_points | feature_lines); }
  bool is_see_through() const { return has(feature_blended | feature_transmission); }
  bool is_solid() const { return has_faces() && !is_see_through(); }
  bool casts_shadows() const { return is_solid() && !has(feature_casts_no_shadow); }
  /// Whether it refracts what lies behind it.
  bool is_glass() const { return has(feature_transmission) && !has(feature_blended); }
  friend auto operator<=>(const DrawState&, const DrawState&) = default;
};

/// A primitive, ready to draw.
struct Part {
  std::shared_ptr<const Geometry> geometry;
  uint32_t material = 0;
  DrawState state;

  friend bool operator==(const Part&, const Part&) = default;
};

/// Mirrors a scene's meshes, joining each primitive's geometry to its material.
class MeshStore {
 public:
  explicit MeshStore(GeometryStorage& storage) : geometry_(storage) {}

  /// Returns the slots of the meshes whose parts or weights changed, in order.
  std::vector<uint32_t> update(const Scene& scene, const MaterialStore& materials,
                               bool traits_changed, const ProgressCallback& progress);

  bool contains(MeshId id) const {
    return id && id.slot < entries_.size() && entries_[id.slot].id == id;
  }

  /// Empty for a null or erased id.
  std::span<const Part> parts(MeshId id) const;

  GeometryStore& geometry() { return geometry_; }

 private:
  struct Entry {
    MeshId id;
    std::vector<Part> parts;
    std::vector<float> weights;

    friend bool operator==(const Entry&, const Entry&) = default;
  };

  Entry make_entry(const Scene& scene, MeshId id, const MaterialStore& materials);

  GeometryStore geometry_;
  std::vector<Entry> entries_;  // By slot.
  ChangeLog::Cursor cursor_;
};

}  // namespace diorama::render
