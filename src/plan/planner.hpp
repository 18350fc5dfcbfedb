#pragma once

#include "plan/frame/plan.hpp"

namespace diorama::render {

/// Turns scenes and shots into plans. It knows no device: a back end appears only as what it can
/// do, and as the home of vertices and mips, which must outlive the planner.
class Planner {
 public:
  Planner(Abilities abilities, GeometryStorage& geometry, MipStorage& mips,
          const std::filesystem::path& cache_folder)
      : abilities_(std::move(abilities)),
        geometry_(geometry),
        mips_(mips),
        environment_(cache_folder) {}

  /// Checks the shot and follows the scene's edits. Returns the shot with a view and without
  /// conflicts, which is the kind that the other functions take.
  Shot prepare(const Scene& scene, Shot shot);

  /// Frame `index` of the shot's picture. Asking changes nothing, so a frame may be drawn again.
  Plan plan(const Shot& shot, uint32_t index = 0) const;

  /// That frame will not be drawn again, so the next builds on it.
  void keep(const Shot& shot, const Plan& plan);

  /// The next frame owes nothing to earlier ones.
  void start_over() { sequence_.start_over(); }

  /// Where automatic exposure stood in the last picture, if it had any.
  void note_exposure(std::optional<float> stops) { adapted_stops_ = stops; }

  /// Whether there are textures of which no frame has said how sharp they must be.
  bool has_new_textures() { return mirror_ && mirror_->textures().has_newcomers(); }

  /// `pixels_per_uv` is a frame's `texture_demand`. Every material gets at least `least`.
  void demand_textures(std::vector<float> pixels_per_uv, float least);

  /// Loads all that is demanded, and returns whether any texture changed.
  bool load_textures(const Scene& scene, const Shot& shot);

  uint32_t count_pending_textures() { return mirror_ ? mirror_->textures().count_pending() : 0; }

  std::vector<std::string> take_warnings() { return warnings_.take(); }

 private:
  void update(const Scene& scene, const Shot& shot,
              absl::FunctionRef<void(TextureStore&)> change_textures);

  Abilities abilities_;
  GeometryStorage& geometry_;
  MipStorage& mips_;
  Environment environment_;
  std::unique_ptr<SceneMirror> mirror_;
  AmbientVolume volume_;
  bool uses_volume_ = false;  // The shot that was prepared last does.
  SampleSequence sequence_;
  Box kept_bounds_;
  Revision kept_layout_ = 0;
  std::optional<float> adapted_stops_;
  Warnings warnings_;
  bool has_told_of_rays_ = false;
};

}  // namespace diorama::render
