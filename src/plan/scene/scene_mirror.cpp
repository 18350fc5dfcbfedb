#include "plan/scene/scene_mirror.hpp"

namespace diorama::render {

void SceneMirror::update(const Scene& scene, const TextureSettings& settings,
                         const MotionRules& rules, Warnings& warnings,
                         const ProgressCallback& progress) {
  const MaterialChanges of_materials = materials_.update(scene, settings, warnings);
  const std::vector<uint32_t> meshes =
      meshes_.update(scene, materials_, of_materials.of_traits, progress);
  const PoseChanges posed = poses_.update(scene, meshes, rules);
  ObjectChanges of_objects = objects_.update(scene.nodes, meshes, posed, rules);

  const Revision now = next_revision();
  if (of_objects.are_new) revisions_.layout = now;
  if (of_objects.came_or_went || !posed.moved.empty()) revisions_.geometry = now;
  if (of_objects.moved) revisions_.transforms = now;
  if (of_materials.of_values) revisions_.materials = now;
  if (of_materials.of_mips) revisions_.textures = now;
  if (sprites_.update(scene, materials_)) revisions_.sprites = now;
  if (splats_.update(scene)) revisions_.splats = now;
  if (lights_.update(scene)) revisions_.lights = now;
  if (of_materials.of_masks) of_objects.region.include(objects().bounds());
  log_region(of_objects.region, now);
}

void SceneMirror::select(const Hierarchy& nodes, const Overlay& overlay) {
  selection_ = objects_.find_objects(nodes, overlay);
  for (const ShownCloud& shown : splats_.clouds()) {
    NodeId node = nodes.id_at(shown.node);
    while (node && std::ranges::count(overlay.outlined, node) == 0) node = nodes.parent(node);
    if (node) selection_.others.include(shown.world * shown.cloud->bounds);
  }
}

void SceneMirror::log_region(const Box& region, Revision now) {
  constexpr size_t most_regions = 32;
  if (!region.empty()) changed_regions_.emplace_back(now, region);
  if (changed_regions_.size() <= most_regions) return;
  last_forgotten_region_ = changed_regions_.front().first;
  changed_regions_.pop_front();
}

// Only the sides count: a change may move the near and far planes, which fit the scene.
bool SceneMirror::has_changed_within(const Frustum& frustum, Revision since) const {
  if (since < std::max(revisions_.layout, last_forgotten_region_)) return true;
  return std::ranges::any_of(changed_regions_, [&](const auto& change) {
    const Box& box = change.second;
    const auto shuts_out = [&](const glm::dvec4& plane) {
      const glm::dvec3 normal(plane);
      const double reach = glm::dot(glm::abs(normal), box.size()) / 2;
      return glm::dot(normal, box.center()) + reach + plane.w < 0;
    };
    return change.first > since &&
           std::ranges::none_of(std::span(frustum.planes).first(4), shuts_out);
  });
}

bool SceneMirror::has_objects(absl::FunctionRef<bool(const DrawState&)> wanted) const {
  return std::ranges::any_of(objects().buckets(), [&](const Bucket& bucket) {
    return bucket.object_count > 0 && wanted(bucket.state);
  });
}

void SceneMirror::forget_motions() {
  objects_.forget_motions();
  poses_.forget_work();
}

void SceneMirror::demand(std::vector<float> pixels_per_uv, float least, bool mean_colors) {
  pixels_per_uv.resize(materials_.table().size());
  for (float& pixels : pixels_per_uv) pixels = std::max(pixels, least);
  sprites_.demand(pixels_per_uv);
  materials_.demand(pixels_per_uv, mean_colors);
}

}  // namespace diorama::render
