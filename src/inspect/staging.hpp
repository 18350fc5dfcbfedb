#pragma once

#include "diorama/renderer.hpp"
#include "inspect/cut_motion.hpp"
#include "inspect/cutter.hpp"

namespace diorama::inspect {

/// The materials that staging added, each with the scene's own that it stands for, or a null id.
struct StandInMaterials : std::map<MaterialId, MaterialId> {
  MaterialId original(MaterialId id) const { return contains(id) ? at(id) : id; }
  /// The first that is `own` or stands for it, under `roots`.
  MaterialId shown_as(MaterialId own, const Scene& shown, std::span<const NodeId> roots) const;
  /// Makes the data's material ids the scene's own.
  void restore(PixelData& data) const;
};

/// Makes the data of a staged scene's picture true of the scene itself.
struct DataCorrection {
  void apply(PixelData& data) const {
    materials.restore(data);
    motions.mend_flow(data);
  }

  StandInMaterials materials;
  CutMotions motions;
};

/// Turns a scene into the one that a shot shows: exploded, isolated and cut open. That is an
/// ordinary scene with the same node ids, so shadows, rays, picking and labels all agree with it.
class Staging {
 public:
  /// Returns `scene` itself, at no cost, unless the shot changes it. Otherwise the result is one
  /// lasting copy, which is edited only as far as it must be. Throws `Error` for a bad section.
  const Scene& stage(const Scene& scene, const Shot& shot);

  // The rest is about the last result, which is `shown`.

  /// The shot with a view that frames `scene`, and with its edges in the overlay.
  Shot dress(const Scene& scene, const Scene& shown, Shot shot);
  Snap snap(const Scene& shown, const Hit& hit, const SizedView& camera, glm::vec2 pixel,
            float reach);
  /// Call it once for each picture, with the dressed shot.
  DataCorrection note_picture(const Shot& shot);
  const StandInMaterials& materials() const { return materials_; }

 private:
  /// All of a shot that decides the copy.
  struct Recipe {
    std::vector<Section> sections;
    Selection isolated;
    Options options;
    bool has_flow = false;

    friend bool operator==(const Recipe&, const Recipe&) = default;
  };

  /// A scene before it was cut, kept only for flow.
  struct Uncut {
    Scene scene;
    std::vector<NodeId> crossed_nodes;
  };

  bool has_changed(const Scene& scene);
  Scene make(Scene scene, const Recipe& recipe);

  std::optional<Recipe> recipe_;
  std::array<ChangeLog::Cursor, 11> cursors_;
  Scene copy_;
  Cutter cutter_;
  std::shared_ptr<const Uncut> uncut_;
  std::shared_ptr<const Uncut> last_pictured_;
  StandInMaterials materials_;
  MaterialId ghost_;
  FactCache source_facts_;
  FactCache shown_facts_;
};

}  // namespace diorama::inspect
