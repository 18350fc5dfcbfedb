#pragma once

#include <deque>

#include <absl/functional/function_ref.h>

#include "plan/scene/light_list.hpp"
#include "plan/scene/object_store.hpp"
#include "plan/scene/revisions.hpp"
#include "plan/scene/splat_list.hpp"
#include "plan/scene/sprite_list.hpp"
#include "shading/frame_data.h"

namespace diorama::render {

/// A scene in the form that back ends draw: flat arrays of objects, materials, lights, sprites and
/// splats. An update takes time in proportion to the edits, and textures come only as frames demand
/// them.
class SceneMirror {
 public:
  SceneMirror(GeometryStorage& geometry, MipStorage& mips)
      : textures_(mips), meshes_(geometry), revisions_{.layout = next_revision()} {}

  /// Call it again after textures have loaded. If this throws, the mirror is half updated and must
  /// be discarded.
  void update(const Scene& scene, const TextureSettings& settings, const MotionRules& rules,
              Warnings& warnings, const ProgressCallback& progress);

  /// Chooses what the overlay outlines, until the next call. Call it after an update.
  void select(const Hierarchy& nodes, const Overlay& overlay);

  /// What has moved so far is part of a finished picture.
  void forget_motions();

  /// `pixels_per_uv` is a frame's `texture_demand`. Every material gets at least `least`.
  void demand(std::vector<float> pixels_per_uv, float least, bool mean_colors);

  const MaterialStore& material_store() const { return materials_; }

  TextureStore& textures() { return textures_; }

  /// All but the environment's.
  const Revisions& revisions() const { return revisions_; }

  /// Whether the shape of anything between the four sides of `frustum` may have changed.
  bool has_changed_within(const Frustum& frustum, Revision since) const;

  const ObjectBlocks& objects() const { return objects_.blocks(); }
  const Part& part_of(uint32_t object) const { return objects_.part_of(object); }
  bool has_objects(absl::FunctionRef<bool(const DrawState&)> wanted) const;
  /// A word for each block, or none if nothing is selected.
  std::span<const uint32_t> selection() const { return selection_.words; }
  /// Around what is selected, if none of that has faces.
  Box selection_box() const { return selection_.words.empty() ? selection_.others : Box(); }
  const EditedArray<MaterialData>& materials() const { return materials_.table(); }
  const PoseWork& posing() const { return poses_.work(); }
  const SpriteList& sprites() const { return sprites_; }
  const SplatList& splats() const { return splats_; }
  const LightList& lights() const { return lights_; }

 private:
  void log_region(const Box& region, Revision now);

  TextureStore textures_;
  MaterialStore materials_{textures_};
  MeshStore meshes_;
  PoseStore poses_{meshes_};
  ObjectStore objects_{poses_};
  SpriteList sprites_;
  SplatList splats_;
  LightList lights_;
  SelectedObjects selection_;
  Revisions revisions_;
  std::deque<std::pair<Revision, Box>> changed_regions_;
  Revision last_forgotten_region_ = 0;
};

}  // namespace diorama::render
