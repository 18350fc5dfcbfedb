#pragma once

#include "diorama/options.hpp"
#include "render/scene/light_list.hpp"
#include "render/scene/object_store.hpp"
#include "render/scene/sprite_list.hpp"

namespace diorama::render {

/// A scene as the passes of one frame see it.
struct FrameScene {
  FrameGeometry geometry;
  graph::BufferRef materials;
  graph::BufferRef objects;
  graph::BufferRef boxes;
  graph::BufferRef blocks;
  graph::BufferRef sprites;
  uint32_t material_count = 0;
  uint32_t object_count = 0;
  uint32_t block_count = 0;
  uint32_t sprite_count = 0;
  Box bounds;  ///< Of the objects.
  Box sprite_bounds;
  double ground_height = 0.0;
  const ObjectBlocks& host_objects;
  const ObjectStore& object_store;
  std::span<const MaterialData> host_materials;
  std::span<const uint32_t> selection;  ///< A word for each block, or none if nothing is selected.
  std::span<const Bucket> buckets;
  std::span<const MotionData> motions;
  const LightList& lights;
  const PoseWork& posing;

  float ground_above(const glm::dvec3& camera) const {
    return static_cast<float>(ground_height - camera.y);
  }

  bool has_objects(absl::FunctionRef<bool(const DrawState&)> wanted) const {
    return std::ranges::any_of(
        buckets, [&](const Bucket& one) { return one.object_count > 0 && wanted(one.state); });
  }
};

/// What an update did to the scene's shapes.
struct SceneChanges {
  bool is_new = false;  ///< Nothing known of the objects still holds.
  Box region;           ///< Otherwise, they changed only in here.
  bool has_other_lights = false;
};

/// The renderer's mirror of a scene. It uploads only what changed since the last update, and a
/// still scene costs nothing. Textures come only as frames demand them.
class GpuScene {
 public:
  explicit GpuScene(gpu::Context& context)
      : context_(context), textures_(context), materials_(context, textures_), meshes_(context) {}

  /// Call it again after textures have loaded. If this throws, the mirror is half updated and must
  /// be discarded.
  SceneChanges update(const Scene& scene, const Options& options, Warnings& warnings,
                      const ProgressCallback& progress);

  /// Chooses the objects of some subtrees, until the next call. Call it after an update.
  void select(const Hierarchy& nodes, std::span<const NodeId> roots) {
    selection_ = objects_.find_objects(nodes, roots);
  }

  /// What has moved so far is part of a finished picture.
  void forget_motions();

  /// `pixels_per_uv` is a frame's `texture_demand`. Every material gets at least `least`.
  void demand(std::vector<float> pixels_per_uv, float least);

  TextureStore& textures() { return textures_; }

  /// The result is valid until the next update.
  FrameScene import(graph::Graph& graph) const;

 private:
  gpu::Context& context_;
  TextureStore textures_;
  MaterialStore materials_;
  MeshStore meshes_;
  PoseStore poses_{meshes_};
  ObjectStore objects_{poses_};
  SpriteList sprites_;
  LightList lights_;
  std::vector<uint32_t> selection_;
};

}  // namespace diorama::render
