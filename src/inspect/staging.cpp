#include "inspect/staging.hpp"

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "diorama/patch.hpp"
#include "inspect/feature_edges.hpp"
#include "inspect/parts.hpp"
#include "inspect/snapping.hpp"

namespace diorama {
namespace inspect {
namespace {

void check_sections(std::span<const Section> sections) {
  if (sections.size() > most_sections)
    fail(ErrorKind::usage, "there are {} sections, and at most {} are allowed", sections.size(),
         most_sections);
  for (size_t i = 0; i < sections.size(); ++i) {
    if (!std::isnormal(glm::length(sections[i].normal)) ||
        !std::isfinite(glm::length(sections[i].point)))
      fail(ErrorKind::usage, "section {}: its point must be finite, and its normal not 0", i);
  }
}

bool has_edges(const Shot& shot) {
  return shot.options.edges.creases || shot.options.edges.outlines;
}

}  // namespace

MaterialId StandInMaterials::shown_as(MaterialId own, const Scene& shown,
                                      std::span<const NodeId> roots) const {
  for (const NodeId node : shown_meshes(shown, roots)) {
    for (const Primitive& one : shown.meshes[shown.nodes[node].mesh].primitives) {
      if (original(one.material) == own) return one.material;
    }
  }
  return own;
}

void StandInMaterials::restore(PixelData& data) const {
  if (empty() || data.material_ids.empty()) return;
  std::map<uint32_t, uint32_t> numbers;
  for (const auto& [own, source] : *this) numbers[own.slot + 1] = source ? source.slot + 1 : 0;
  data.material_ids = build_in_parallel<uint32_t>(data.material_ids.size(), [&](size_t i) {
    const auto found = numbers.find(data.material_ids[i]);
    return found != numbers.end() ? found->second : data.material_ids[i];
  });
}

const Scene& Staging::stage(const Scene& scene, const Shot& shot) {
  if (shot.sections.empty() && shot.isolated.nodes.empty() && shot.options.parts.explode == 0) {
    if (recipe_) *this = {};
    if (!shown_facts_.empty()) shown_facts_.follow(scene);  // This frees those of an earlier scene.
    return scene;  // NOLINT(bugprone-return-const-ref-from-parameter): a copy would cost each shot.
  }
  check_sections(shot.sections);
  validate(shot.options);
  Recipe recipe{shot.sections,
                shot.isolated,
                {.caps = shot.options.caps, .parts = shot.options.parts},
                std::ranges::count(shot.labels, Label::flow) > 0};
  if (has_changed(scene) || recipe != recipe_) {
    recipe_.reset();  // In case this fails.
    Patch(copy_, make(scene, recipe)).apply(copy_);
    recipe_ = std::move(recipe);
  }
  return copy_;
}

bool Staging::has_changed(const Scene& scene) {
  const std::array logs{
      &scene.nodes.changes(),     &scene.nodes.moves(),      &scene.meshes.changes(),
      &scene.materials.changes(), &scene.textures.changes(), &scene.lights.changes(),
      &scene.cameras.changes(),   &scene.skins.changes(),    &scene.clips.changes(),
      &scene.flipbooks.changes(), &scene.sprites.changes()};
  bool has_any = scene.time != copy_.time;
  for (size_t i = 0; i < logs.size(); ++i) {
    const auto slots = logs.at(i)->read(cursors_.at(i));
    has_any |= !slots || !slots->empty();
  }
  return has_any;
}

Scene Staging::make(Scene scene, const Recipe& recipe) {
  const Options::Parts& parts = recipe.options.parts;
  materials_ = {};
  ghost_ = {};
  uncut_.reset();
  if (parts.explode > 0) {
    source_facts_.follow(scene);
    explode(scene, parts.explode, source_facts_);
  }
  if (!recipe.isolated.nodes.empty()) {
    if (parts.ghost > 0) {
      ghost_ = scene.materials.add({.name = "Ghost",
                                    .base_color = {0.7F, 0.75F, 0.8F, parts.ghost},
                                    .metallic = 0,
                                    .alpha_mode = AlphaMode::blend});
      materials_[ghost_] = {};
    }
    isolate(scene, recipe.isolated, ghost_);
  }
  if (recipe.sections.empty()) return scene;
  Scene whole = recipe.has_flow ? scene : Scene();
  for (const auto& [own, source] : cutter_.cut(scene, recipe.sections, recipe.options.caps, ghost_))
    materials_[own] = scene.materials.contains(source) ? source : MaterialId();
  if (recipe.has_flow)
    uncut_ = std::make_shared<Uncut>(Uncut{std::move(whole), cutter_.crossed_nodes()});
  return scene;
}

Shot Staging::dress(const Scene& scene, const Scene& shown, Shot shot) {
  // An impossible size is refused later, with a better message.
  if (shot.width > 0 && shot.height > 0 && (&shown != &scene || has_edges(shot)))
    shot.view = view_of(scene, shot);
  if (std::optional<MaterialId>& part = shot.overlay.outlined_material; part && !materials_.empty())
    part = materials_.shown_as(*part, shown, shot.overlay.outlined);
  if (!has_edges(shot) || !shot.view) return shot;
  shown_facts_.follow(shown);
  const std::vector<Line> edges = find_feature_edges(shown, shown_facts_, shot, ghost_);
  shot.overlay.lines.insert(shot.overlay.lines.begin(), edges.begin(), edges.end());
  return shot;
}

DataCorrection Staging::note_picture(const Shot& shot) {
  const std::shared_ptr<const Uncut> earlier = std::exchange(last_pictured_, uncut_);
  if (!earlier || !uncut_ || earlier == uncut_) return {materials_};
  std::vector<NodeId> nodes;
  std::ranges::set_union(earlier->crossed_nodes, uncut_->crossed_nodes, std::back_inserter(nodes));
  return {materials_, {earlier->scene, uncut_->scene, nodes, shot}};
}

Snap Staging::snap(const Scene& shown, const Hit& hit, const SizedView& camera, glm::vec2 pixel,
                   float reach) {
  shown_facts_.follow(shown);
  return snap_to_mesh(shown_facts_.place(shown, hit.node), hit.position, camera, pixel, reach);
}

}  // namespace inspect

Scene shown_scene(const Scene& scene, const Shot& shot) {
  return inspect::Staging().stage(scene, shot);
}

View view_of(const Scene& scene, const Shot& shot) {
  if (shot.view) return *shot.view;
  const double aspect_ratio = static_cast<double>(shot.width) / shot.height;
  if (!(shot.options.parts.explode > 0) && shot.isolated.nodes.empty())
    return frame(scene, aspect_ratio);
  return frame(shown_scene(scene, {.options = shot.options, .isolated = shot.isolated}),
               aspect_ratio);
}

}  // namespace diorama
