#include "panels/inspector.hpp"

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "counts.hpp"
#include "model/edits.hpp"
#include "panels/analysis_panel.hpp"
#include "panels/material_editor.hpp"

namespace diorama::editor {
namespace {

std::string material_name(const Scene& scene, MaterialId id) {
  const Material* material = scene.materials.find(id);
  if (material == nullptr) return "Default";
  return material->name.empty() ? fmt::format("Material {}", id.slot) : material->name;
}

void draw_name(Desk& desk, NodeId node) {
  std::string name = desk.scene().nodes[node].name;
  if (std::exchange(desk.wants_rename, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (text_field("##name", display_name(desk.scene(), node), name))
    desk.adjust("Rename", [&](Scene& scene) { scene.nodes.edit(node).name = name; });
  const size_t others = desk.session.document.selection().size() - 1;
  if (others > 0) text(fmt::format("and {} more", others), color::dim);
  if (const std::optional<MaterialId>& part = desk.session.document.part())
    wrapped_text("Its part in " + material_name(desk.scene(), *part), color::accent);
}

void draw_light(Desk& desk, LightId id) {
  constexpr std::string_view types[] = {"directional", "point", "spot"};
  Light light = desk.scene().lights[id];
  auto type = static_cast<size_t>(light.type);
  bool has_changed = choice_row("Type", type, types);
  light.type = static_cast<LightType>(type);
  has_changed |= color_row("Colour", {&light.color.r, 3});
  const bool is_sun = light.type == LightType::directional;
  has_changed |= number_row(is_sun ? "Lux" : "Candela", light.intensity, 0, 1e12F);
  if (float range = std::isinf(light.range) ? 0 : light.range;
      !is_sun && number_row("Range, or 0", range, 0, 1e9F)) {
    light.range = range > 0 ? range : INFINITY;
    has_changed = true;
  }
  glm::vec2 cone = glm::degrees(glm::vec2(light.inner_cone_angle, light.outer_cone_angle));
  if (light.type == LightType::spot) {
    const bool has_other_inner = number_row("Inner angle", cone.x, 0, 89);
    if (number_row("Outer angle", cone.y, 1, 90) || has_other_inner) {
      light.inner_cone_angle = glm::radians(std::min(cone.x, cone.y - 0.5F));
      light.outer_cone_angle = glm::radians(cone.y);
      has_changed = true;
    }
  }
  if (has_changed) desk.adjust("Edit light", [&](Scene& scene) { scene.lights.edit(id) = light; });
}

void draw_camera(Desk& desk, NodeId node) {
  const CameraId id = desk.scene().nodes[node].camera;
  Camera camera = desk.scene().cameras[id];
  float angle = glm::degrees(camera.vertical_angle);
  const bool is_parallel = camera.projection == Projection::orthographic;
  if (is_parallel ? number_row("Height", camera.height, 1e-6F, 1e9F)
                  : number_row("View angle", angle, 1, 170)) {
    if (!is_parallel) camera.vertical_angle = glm::radians(angle);
    desk.adjust("Edit camera", [&](Scene& scene) { scene.cameras.edit(id) = camera; });
  }
  Session& session = desk.session;
  if (ImGui::Button("Look through"))
    session.notices.attempt([&] { session.navigator.look_through(desk.scene(), id); });
  ImGui::SameLine();
  if (ImGui::Button("Move to this view")) {
    const View view = session.navigator.view();
    desk.edit("Move camera", [&](Scene& scene) {
      set_world(scene, node, {glm::mat3_cast(view.orientation), view.position});
    });
  }
}

void draw_material_choice(Desk& desk, MeshId mesh, size_t part) {
  const MaterialId present = desk.scene().meshes[mesh].primitives[part].material;
  const std::string name = material_name(desk.scene(), present);
  const auto assign = [&](const std::function<MaterialId(Scene&)>& find) {
    desk.edit("Assign material", [&](Scene& scene) {
      scene.meshes.edit(mesh).primitives[part].material = find(scene);
    });
  };
  if (!begin_list(row("Uses"), name)) return;
  if (list_item("A new copy of this one", false)) {
    assign([&](Scene& scene) {
      Material copy = scene.materials.contains(present) ? scene.materials[present] : Material();
      copy.name = name + " copy";
      return scene.materials.add(copy);
    });
  }
  ImGui::Separator();
  for (const MaterialId id : desk.scene().materials.ids()) {
    if (list_item(material_name(desk.scene(), id), id == present))
      assign([&](Scene& /*scene*/) { return id; });
  }
  ImGui::EndCombo();
}

void draw_weights(Desk& desk, NodeId node, size_t count) {
  const Node& row = desk.scene().nodes[node];
  std::vector<float> weights =
      row.weights.empty() ? desk.scene().meshes[row.mesh].weights : row.weights;
  weights.resize(count);
  for (size_t i = 0; i < count; ++i) {
    if (number_row(fmt::format("Morph {}", i + 1), weights[i], 0, 1))
      desk.adjust("Morph", [&](Scene& scene) { scene.nodes.edit(node).weights = weights; });
  }
}

void count_row(const char* label, uint64_t number) {
  if (number > 0) fact_row(label, with_commas(number));
}

void draw_variants(Desk& desk) {
  const std::vector<std::string> variants = desk.scene().variants;
  if (variants.empty() || !begin_list(row("Variant"), "Apply…")) return;
  for (const std::string& name : variants) {
    if (list_item(name, false))
      desk.edit("Apply variant", [&](Scene& scene) { apply_variant(scene, name); });
  }
  ImGui::EndCombo();
}

}  // namespace

void Inspector::draw(Desk& desk) {
  const NodeId node = desk.session.document.primary();
  if (!node) return draw_summary(desk);
  // A field that is being typed in must not pass its text on to the next node.
  ImGui::PushID(static_cast<int>(node.slot));
  draw_name(desk, node);
  ImGui::PopID();
  if (section("Transform", true)) draw_transform(desk, node);
  const Node held = desk.scene().nodes[node];
  if ((held.mesh || desk.scene().nodes.first_child(node)) && section("Size", true))
    draw_measures(desk);
  if (desk.scene().lights.contains(held.light) && section("Light", true))
    draw_light(desk, held.light);
  if (desk.scene().cameras.contains(held.camera) && section("Camera", true))
    draw_camera(desk, node);
  if (desk.scene().meshes.contains(held.mesh)) draw_mesh(desk, node);
}

void Inspector::draw_transform(Desk& desk, NodeId node) {
  Transform local = desk.scene().nodes.local(node);
  if (local.rotation != of_degrees_)
    degrees_ = glm::degrees(glm::eulerAngles(glm::dquat(local.rotation)));
  glm::dvec3 scale = local.scale;
  bool has_changed = vector_row("Position", local.translation,
                                static_cast<float>(desk.session.navigator.height() / 500));
  if (vector_row("Rotation", degrees_, 0.5F)) {
    local.rotation = glm::dquat(glm::radians(degrees_));
    has_changed = true;
  }
  has_changed |= vector_row("Scale", scale, 0.005F);
  local.scale = scale;
  of_degrees_ = local.rotation;
  if (has_changed)
    desk.adjust("Transform", [&](Scene& scene) { scene.nodes.set_local(node, local); });
}

void Inspector::Counts::draw() const {
  count_row("Triangles", triangles);
  count_row("Points", points);
  count_row("Splats", splats);
}

void Inspector::draw_mesh(Desk& desk, NodeId node) {
  const MeshId id = desk.scene().nodes[node].mesh;
  const std::vector<Primitive> parts = desk.scene().meshes[id].primitives;
  if (parts.empty()) return;
  const auto picked = std::ranges::find(parts, desk.picked_material, &Primitive::material);
  if (std::exchange(desk.picked_material, {}) && picked != parts.end())
    part_ = picked - parts.begin();
  if (part_ >= parts.size()) part_ = 0;

  if (section("Mesh", true)) {
    Counts counts;
    size_t targets = 0;
    std::vector<std::string> names;
    for (const Primitive& part : parts) {
      counts.triangles += part.triangle_count();
      counts.points += cli::point_count(part);
      counts.splats += cli::splat_count(part);
      targets = std::max(targets, part.targets.size());
      names.push_back(
          fmt::format("{}: {}", names.size() + 1, material_name(desk.scene(), part.material)));
    }
    counts.draw();
    if (parts.size() > 1)
      choice_row("Part", part_, std::vector<std::string_view>(names.begin(), names.end()));
    draw_weights(desk, node, targets);
  }
  if (!section("Material", true)) return;
  draw_material_choice(desk, id, part_);
  const MaterialId material = desk.scene().meshes[id].primitives[part_].material;
  if (desk.scene().materials.contains(material)) draw_material(desk, gallery_, material);
}

void Inspector::draw_summary(Desk& desk) {
  const Scene& scene = desk.scene();
  if (std::exchange(counted_state_, desk.session.document.state()) != counted_state_) {
    counts_ = {triangle_count(scene), cli::count_all(scene, cli::point_count),
               cli::count_all(scene, cli::splat_count)};
    bounds_ = bounds(scene);
  }
  const auto fact = [](const char* label, const std::string& words) {
    if (!words.empty()) fact_row(label, words);
  };
  ImGui::Spacing();
  fact("File", desk.session.path().filename());
  fact("Format", scene.source.format);
  fact("Made with", scene.source.generator);
  if (!bounds_.empty()) fact("Size", desk.session.look.units().size_text(bounds_.size()));
  counts_.draw();
  count_row("Meshes", scene.meshes.size());
  count_row("Materials", scene.materials.size());
  count_row("Textures", scene.textures.size());
  count_row("Lights", scene.lights.size());
  count_row("Cameras", scene.cameras.size());
  count_row("Clips", scene.clips.size());
  draw_variants(desk);
  ImGui::Spacing();
  wrapped_text("Click an object to edit it.");
  if (!scene.source.copyright.empty()) wrapped_text(scene.source.copyright, color::dim);
}

}  // namespace diorama::editor
