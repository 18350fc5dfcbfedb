#include "plan/planner.hpp"

namespace diorama::render {
namespace {

TextureSettings settings_for(const Options::Textures& options, const Abilities& abilities) {
  const auto bytes = [](int mebibytes) { return static_cast<uint64_t>(mebibytes) << 20; };
  const bool wants_bc7 = options.compressed == Toggle::automatic ? abilities.prefers_bc7
                                                                 : options.compressed == Toggle::on;
  return {.anisotropy = options.anisotropy > 0 ? static_cast<float>(options.anisotropy)
                                               : abilities.anisotropy,
          .keep_compressed = abilities.samples_bc7 && wants_bc7,
          .memory_budget =
              options.memory_budget > 0 ? bytes(options.memory_budget) : abilities.texture_memory,
          .upload_budget = bytes(options.upload_budget),
          .largest_side = abilities.largest_side};
}

}  // namespace

Shot Planner::prepare(const Scene& scene, Shot shot) {
  check_shot(shot, abilities_);
  if (!abilities_.traces_rays && std::exchange(shot.options.rays.enabled, false) &&
      !std::exchange(has_told_of_rays_, true)) {
    warnings_.add("{} lacks ray queries, so shadows, occlusion and reflections are rasterised",
                  abilities_.name);
  }
  if (abilities_.traces_only_paths) shot.options = with_paths_for_effects(shot.options);
  shot = without_conflicts(std::move(shot));
  environment_.update(shot.environment, shot.progress);
  if (!mirror_) mirror_ = std::make_unique<SceneMirror>(geometry_, mips_);
  update(scene, shot, [](TextureStore& /*textures*/) {});
  if (!shot.wait_for_textures)
    update(scene, shot, [&](TextureStore& textures) { textures.stream(warnings_); });
  const Options& options = shot.options;
  uses_volume_ = options.occlusion.enabled && options.occlusion.volume &&
                 technique_of(options) == Technique::raster;
  // Otherwise their colours are about to arrive.
  if (uses_volume_ && !(shot.wait_for_textures && has_new_textures()))
    volume_.update(*mirror_, environment_, options);
  if (!shot.view) shot.view = frame(scene, static_cast<double>(shot.width) / shot.height);
  const Options::Skinning& skinning = shot.options.skinning;
  if (skinning.skeleton)
    add_skeletons(shot.overlay, scene, skinning.method == SkinningMethod::bind_pose);
  return shot;
}

Plan Planner::plan(const Shot& shot, uint32_t index) const {
  // While pictures continue one another the bounds only grow, so that shadows and the ground hold
  // still as things move.
  Box bounds = mirror_->objects().bounds();
  if ((index > 0 || shot.time_step) && kept_layout_ == mirror_->revisions().layout)
    bounds.include(kept_bounds_);
  return make_plan({*mirror_, environment_, volume_, sequence_, bounds, adapted_stops_}, shot,
                   index);
}

void Planner::keep(const Shot& shot, const Plan& plan) {
  sequence_.keep(shot, plan.sample, plan.view, plan.revisions);
  kept_bounds_ = plan.object_bounds;
  kept_layout_ = plan.revisions.layout;
  mirror_->forget_motions();
}

void Planner::demand_textures(std::vector<float> pixels_per_uv, float least) {
  if (mirror_) mirror_->demand(std::move(pixels_per_uv), least, uses_volume_);
}

bool Planner::load_textures(const Scene& scene, const Shot& shot) {
  bool changed = false;
  update(scene, shot,
         [&](TextureStore& textures) { changed = textures.load(warnings_, shot.progress); });
  if (uses_volume_) volume_.update(*mirror_, environment_, shot.options);
  return changed;
}

/// Runs `change_textures`, and then mirrors the scene. A failure discards the mirror.
void Planner::update(const Scene& scene, const Shot& shot,
                     absl::FunctionRef<void(TextureStore&)> change_textures) {
  try {
    change_textures(mirror_->textures());
    const MotionRules rules{shot.options.skinning.method,
                            std::ranges::count(shot.labels, Label::flow) > 0};
    mirror_->update(scene, settings_for(shot.options.textures, abilities_), rules, warnings_,
                    shot.progress);
    mirror_->select(scene.nodes, shot.overlay);
  } catch (...) {
    mirror_.reset();
    warnings_.take();
    throw;
  }
}

}  // namespace diorama::render
