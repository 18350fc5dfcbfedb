#pragma once

#include "plan/environment/environment.hpp"
#include "plan/frame/output_plan.hpp"
#include "plan/frame/sample_sequence.hpp"
#include "plan/labels/data_plan.hpp"
#include "plan/light/fog_plan.hpp"
#include "plan/light/light_grid.hpp"
#include "plan/light/occlusion_plan.hpp"
#include "plan/options/shot_rules.hpp"
#include "plan/scene/scene_mirror.hpp"
#include "plan/splats/splat_plan.hpp"
#include "shading/lighting_data.h"
#include "shading/path_data.h"

namespace diorama::render {

/// The punctual lights of a frame, relative to its camera, and the constants of all its light.
struct LightPlan {
  std::vector<LightData> all;  ///< In view or not.
  LightGrid grid;              ///< Those in view, for clustered shading.
  std::vector<ShadowView> shadow_views;
  LightingData data{};
};

/// What becomes of a frame's light.
struct OutputPlan {
  bool is_wanted = true;  ///< Otherwise it is drawn only for what it leaves to later frames.
  PixelFormat format = PixelFormat::rgba8;
  /// Only a picture's first frame has it, since that one knows what has moved.
  std::optional<DataPlan> data;
  std::vector<CustomPass> passes;
  Overlay overlay;  ///< With the lines that the debug options ask for.
  std::optional<EarlierExposure> earlier_exposure;
  std::span<const StoredMeans> denoised_paths;  ///< If the host has denoised them.
};

/// All that a back end needs to draw one frame, with every choice between options made. It holds
/// until its planner is next changed.
struct Plan {
  const SceneMirror& scene;
  const Environment& environment;
  Revisions revisions;
  Technique technique = Technique::raster;
  Options options;

  Box object_bounds;
  Box bounds;  ///< The same, and down to the ground if there is one.
  double ground_height = 0.0;
  PlacedView view;
  PlacedView jittered_view;
  std::optional<PlacedView> culling_view;  ///< Is culled for instead.
  bool culls_occluded = false;
  TemporalSample sample;

  LightPlan light;
  std::optional<OcclusionPlan> occlusion;
  /// That of the guide: the small G-buffer from which rays, or screen-space reflections, start.
  std::optional<PlacedView> guide_view;
  std::optional<FogPlan> fog;
  std::optional<SplatPlan> splats;

  /// Pixels for a unit of UV, which every material gets since rays meet what the camera does not.
  float least_texture_demand = 0.0F;
  OutputPlan output;

  bool has_rays() const { return technique != Technique::raster; }

  /// Whether the rasteriser fills these objects, and not paths or a wireframe.
  bool fills(const DrawState& state) const {
    return !state.has_faces() ||
           (options.wireframe.mode != WireframeMode::only && technique != Technique::paths);
  }

  /// Whether shadows are to be drawn on the ground. Paths find it for themselves.
  bool shades_ground() const {
    return options.shadows.ground && technique != Technique::paths &&
           (!light.shadow_views.empty() || occlusion || guide_view);
  }

  /// Of this frame, against the history. Where rays add up over frames, each frame is better than
  /// the last and counts for more.
  float history_weight() const {
    const auto count = static_cast<float>(sample.count);
    return guide_view && sample.mode == history_add ? 2 / (count + 1) : 1 / count;
  }

  /// The same for the fog's light. Half floats limit how many frames it averages.
  float fog_weight() const { return 1.0F / static_cast<float>(std::min(sample.count, 64U)); }

  /// Whether the picture shows the number of transparent layers, or of all surfaces.
  bool counts_layers() const { return options.debug.view >= DebugView::layers; }

  /// Whether they are gathered and blended in order, and not drawn into the depth buffer.
  bool is_layer(const DrawState& state) const {
    return (options.debug.view == DebugView::overdraw || state.is_see_through()) && fills(state);
  }

  bool shows_sprites() const {
    return options.debug.view <= DebugView::base_color || counts_layers();
  }

  /// Where no splat joins the light, only the picture's last frame needs them.
  bool shows_splats() const {
    return splats && options.debug.view <= DebugView::base_color &&
           (output.is_wanted || splats->all_join_light);
  }
  float ground_above_camera() const { return static_cast<float>(ground_height - view.position.y); }

  /// What tinted glass shows where nothing lies behind it: a linear colour, and in alpha whether
  /// that stands in for the environment.
  glm::vec4 stand_in_background() const;

  PathSettings path_settings() const;

  /// Whether the back end is to.
  bool denoises_paths() const { return options.trace.denoise && output.denoised_paths.empty(); }

  /// The `lit_by_` bits.
  uint32_t kinds_of_light(bool has_emitters) const;
};

/// What the planner knows that a shot does not say.
struct PlanInputs {
  const SceneMirror& scene;
  const Environment& environment;
  const AmbientVolume& volume;
  const SampleSequence& sequence;
  Box bounds;  ///< Encloses the objects.
  std::optional<float> adapted_stops;
};

/// Plans frame `index` of a shot that has a view and no conflicts. Throws `Error` if the view is
/// impossible.
Plan make_plan(const PlanInputs& inputs, const Shot& shot, uint32_t index);

}  // namespace diorama::render
