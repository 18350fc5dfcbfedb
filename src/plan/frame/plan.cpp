#include "plan/frame/plan.hpp"

#include <glm/trigonometric.hpp>

#include "diorama/srgb.hpp"
#include "plan/frame/debug_lines.hpp"

namespace diorama::render {
namespace {

/// A small picture is cheap anyway, and scaling it down would lose what detail it has.
glm::uvec2 guide_size(glm::uvec2 picture, const Options::Rays& options) {
  constexpr float least_texels = 1 << 18;
  const glm::vec2 size(picture);
  return glm::ceil(
      size * std::min(std::max(options.scale, std::sqrt(least_texels / (size.x * size.y))), 1.0F));
}

/// Edges are drawn where no face is, and nearer than their faces, so depth cannot rule them out.
bool can_cull_occluded(const Plan& plan) {
  const Options& options = plan.options;
  return !plan.culling_view && plan.technique != Technique::paths && options.culling.occlusion &&
         options.culling.mode != CullingMode::none && options.wireframe.mode == WireframeMode::off;
}

bool needs_occlusion(const Plan& plan) {
  const Options& options = plan.options;
  const auto is_lit = [](const DrawState& state) { return !state.has(feature_unlit); };
  return !plan.has_rays() && options.wireframe.mode != WireframeMode::only &&
         options.environment.intensity != 0 &&
         (options.shadows.ground || plan.scene.has_objects(is_lit));
}

/// A filtered map cannot give a small sun its highlight or its sharp shadow, and makes grazing
/// edges sparkle. So where one is nearly all of the environment's sources, it becomes a directional
/// light.
std::optional<PlacedLight> take_sun(const Plan& plan) {
  constexpr float widest_spread = 0.1F;
  const auto [list, tint] = plan.environment.maps().sources();
  const Options& options = plan.options;
  if (plan.has_rays() || !options.shadows.enabled || !options.shadows.environment ||
      options.environment.intensity == 0 ||
      !(list[0].power > 20 * (list[1].power + list[2].power)) || list[0].spread > widest_spread) {
    return std::nullopt;
  }
  return PlacedLight{{.position = {environment_turn(options.environment) * list[0].direction, 0},
                      .intensity = tint * ((list[0].power + list[1].power + list[2].power) *
                                           options.environment.intensity),
                      .cone_offset = 1}};
}

std::optional<OcclusionPlan> plan_ambient_light(const Plan& plan, const Box& casters,
                                                const AmbientVolume& volume) {
  const Options& options = plan.options;
  std::optional<OcclusionPlan> occlusion = plan_occlusion(
      plan.view, casters, take_sun(plan) ? EnvironmentSources() : plan.environment.maps().sources(),
      options);
  if (!occlusion || !options.occlusion.enabled || !options.occlusion.volume || volume.empty())
    return occlusion;
  const Lattice& lattice = volume.lattice();
  occlusion->volume = &volume;
  occlusion->volume_shape = {
      lattice.corner - plan.view.position, static_cast<float>(1 / lattice.spacing), lattice.size,
      options.shadows.ground ? plan.ground_above_camera() : std::numeric_limits<float>::max()};
  return occlusion;
}

/// Rays leave shadow maps only the fog, and the surfaces from which none start.
bool needs_shadow_maps(const Plan& plan) {
  if (plan.fog || !plan.has_rays()) return true;
  const auto is_untraced = [](const DrawState& state) { return !state.is_solid(); };
  return plan.technique == Technique::hybrid && plan.scene.has_objects(is_untraced);
}

bool needs_guide(const Plan& plan) {
  return plan.technique == Technique::hybrid ||
         (plan.options.reflections.screen && plan.sample.has_earlier());
}

float least_texture_demand(Technique technique) {
  if (technique == Technique::paths) return std::numeric_limits<float>::max();
  return technique == Technique::hybrid ? 256 : 0;
}

LightingData describe_light(const Plan& plan, const LightGrid& grid) {
  const Options& options = plan.options;
  const glm::vec2 size(plan.view.size());
  const glm::vec2 pixels_per_guide = size / glm::vec2(guide_size(size, options.rays));
  const float angle = glm::radians(options.environment.rotation);
  return {.environment_turn = {std::cos(angle), std::sin(angle)},
          .environment_intensity = options.environment.intensity,
          .light_count = grid.everywhere_count,
          .grid = grid.shape,
          .shadows = {options.shadows.depth_bias, options.shadows.slope_bias,
                      options.lod.error * plan.view.data.pixel_size},
          .source_tint = plan.environment.maps().sources().tint,
          .occlusion_size = plan.occlusion ? plan.occlusion->view.size() : glm::uvec2(1),
          .last_pixel = size - 1.0F,
          .guide_shift = plan.sample.jitter - plan.sample.guide_jitter() * pixels_per_guide,
          .pixels_per_guide = pixels_per_guide,
          .fog = plan.fog ? plan.fog->slices : FogSlices{},
          .panorama_intensity = options.environment.intensity,
          .share_of_sources_taken = take_sun(plan) ? 1.0F : 0.0F};
}

/// `casters` is empty if nothing casts shadows.
LightPlan plan_light(const Plan& plan, const Box& casters) {
  const Options& options = plan.options;
  std::vector<PlacedLight> lights = plan.scene.lights().with_sun(options.sun);
  Options::Shadows maps = options.shadows;
  if (const std::optional<PlacedLight> sun = take_sun(plan)) {
    lights.push_back(*sun);
    ++maps.lights;
  }
  ShadowPlan shadows =
      plan_shadows(std::move(lights), plan.view, needs_shadow_maps(plan) ? casters : Box(), maps,
                   options.lod.error);
  LightPlan light{.all = relative_to(shadows.lights, plan.view.position),
                  .shadow_views = std::move(shadows.views)};
  light.grid = options.lights.clustered
                   ? make_light_grid(light.all, plan.jittered_view)
                   : LightGrid{light.all, static_cast<uint32_t>(light.all.size())};
  light.data = describe_light(plan, light.grid);
  return light;
}

DataPlan plan_data(const Plan& plan, const Shot& shot) {
  DataPlan data{plan.view, shot.labels, plan.view};
  if (const std::optional<SizedView>& earlier = shot.earlier_view)
    data.earlier_view = place_view(earlier->view, earlier->resolution, plan.bounds);
  if (shot.with_whole_areas)
    data.silhouettes = lay_out_silhouettes(plan.scene, plan.view, plan.options.points.size + 1);
  return data;
}

OutputPlan plan_output(const Plan& plan, const Shot& shot, uint32_t index,
                       std::optional<float> adapted_stops) {
  OutputPlan output{.is_wanted = index + 1 == sample_count(shot),
                    .format = shot.format,
                    .passes = shot.passes,
                    .overlay = with_debug_lines(shot.overlay, plan)};
  if (index == 0 && wants_data(shot)) output.data = plan_data(plan, shot);
  if (shot.time_step && adapted_stops) output.earlier_exposure = {*adapted_stops, *shot.time_step};
  return output;
}

}  // namespace

glm::vec4 Plan::stand_in_background() const {
  return {srgb_to_linear(options.background.color),
          options.background.mode == BackgroundMode::color};
}

PathSettings Plan::path_settings() const {
  return {.background = stand_in_background(),
          .earlier_samples = sample.number,
          .bounces = static_cast<uint32_t>(options.trace.bounces),
          .ground_height = ground_above_camera(),
          .seed = static_cast<uint32_t>(options.trace.seed),
          .tolerance = options.trace.tolerance};
}

uint32_t Plan::kinds_of_light(bool has_emitters) const {
  return (options.environment.intensity > 0 ? lit_by_environment : 0) |
         (has_emitters ? lit_by_emitters : 0) | (light.all.empty() ? 0 : lit_by_punctual_lights);
}

Plan make_plan(const PlanInputs& inputs, const Shot& shot, uint32_t index) {
  const Options& options = shot.options;
  Plan plan{.scene = inputs.scene,
            .environment = inputs.environment,
            .revisions = inputs.scene.revisions(),
            .technique = technique_of(options),
            .options = options,
            .object_bounds = inputs.bounds,
            .bounds = inputs.bounds,
            .ground_height = shot.ground_height.value_or(inputs.bounds.min.y)};
  plan.revisions.environment = inputs.environment.revision();
  if (options.shadows.ground) plan.bounds.min.y = std::min(plan.bounds.min.y, plan.ground_height);
  Box seen = plan.bounds;
  seen.include(plan.scene.sprites().bounds());
  seen.include(plan.scene.splats().bounds());

  const glm::uvec2 size(shot.width, shot.height);
  plan.view = place_view(shot.view.value(), size, seen);
  plan.sample = inputs.sequence.plan(shot, index, plan.view, plan.revisions);
  plan.jittered_view = jittered(plan.view, plan.sample.jitter);
  if (shot.culling_view) plan.culling_view = place_view(*shot.culling_view, size, plan.bounds);
  plan.culls_occluded = can_cull_occluded(plan) && !shot.with_whole_areas;

  const Box casters = plan.scene.has_objects(&DrawState::casts_shadows) ? plan.bounds : Box();
  plan.fog = plan_fog(plan.view, seen, options.fog, shot.fog_volumes);
  if (needs_occlusion(plan)) plan.occlusion = plan_ambient_light(plan, casters, inputs.volume);
  if (needs_guide(plan)) {
    plan.guide_view =
        jittered(resized(plan.view, guide_size(size, options.rays)), plan.sample.guide_jitter());
  }
  if (plan.scene.splats().count() > 0) {
    const bool has_surfaces =
        plan.scene.objects().object_count() + plan.scene.sprites().sprites().size() > 0;
    plan.splats = plan_splats(plan.scene.splats(), plan.view, has_surfaces, plan.sample.is_kept);
  }
  plan.light = plan_light(plan, casters);
  plan.least_texture_demand = least_texture_demand(plan.technique);
  plan.output = plan_output(plan, shot, index, inputs.adapted_stops);
  return plan;
}

}  // namespace diorama::render
