#include "panels/viewport_controls.hpp"

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "panels/analysis_actions.hpp"

namespace diorama::editor {
namespace {

void draw_snap_steps(Snapping& snapping) {
  if (!ImGui::BeginPopupContextItem("steps")) return;
  for (const auto& [label, step] : {std::pair("Distance", &snapping.distance),
                                    {"Degrees", &snapping.degrees},
                                    {"Scale", &snapping.factor}}) {
    ImGui::SetNextItemWidth(em(5));
    ImGui::InputDouble(label, step, 0, 0, "%g");
  }
  ImGui::EndPopup();
}

void draw_camera_choice(Desk& desk) {
  Navigator& navigator = desk.session.navigator;
  const Table<Camera>& cameras = desk.scene().cameras;
  const auto name_of = [&](CameraId id) -> std::string {
    if (!cameras.contains(id)) return navigator.is_orthographic() ? "Orthographic" : "Perspective";
    return cameras[id].name.empty() ? fmt::format("Camera {}", id.slot) : cameras[id].name;
  };
  const CameraId present = navigator.file_camera();
  ImGui::SetNextItemWidth(em(7.8F));
  ImGui::PushStyleColor(ImGuiCol_FrameBg, 0);
  ImGui::PushStyleColor(ImGuiCol_Button, 0);
  const bool is_open = begin_list("##camera", name_of(present));
  ImGui::PopStyleColor(2);
  if (!is_open) return;
  if (list_item("Perspective", !present && !navigator.is_orthographic()))
    navigator.set_orthographic(false);
  if (list_item("Orthographic", !present && navigator.is_orthographic()))
    navigator.set_orthographic(true);
  for (const CameraId id : cameras.ids()) {
    if (list_item(fmt::format("{}  {}", icon::camera, name_of(id)), id == present))
      desk.session.notices.attempt([&] { navigator.look_through(desk.scene(), id); });
  }
  ImGui::EndCombo();
}

/// Returns its lower right corner.
glm::vec2 draw_toolbar(Desk& desk, const Area& viewport) {
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.25F), em(0.25F)});
  begin_floating("toolbar", viewport.corner + em(0.6F), {0, 0});
  ImGui::PopStyleVar();
  const auto tool = [&](const char* symbol, const char* tip, Tool which) {
    if (icon_button(symbol, tip, desk.tool == which)) take_tool(desk, which);
    ImGui::SameLine(0, em(0.1F));
  };
  const auto toggle = [&](const char* symbol, const char* tip, bool& flag) {
    ImGui::SameLine(0, em(0.1F));
    if (icon_button(symbol, tip, flag)) flag = !flag;
  };
  tool(icon::select, "Select (Q)", Tool::select);
  tool(icon::move, "Move (W)", Tool::move);
  tool(icon::rotate, "Rotate (E)", Tool::rotate);
  tool(icon::scale, "Scale (R)", Tool::scale);
  tool(icon::section, "Section (X)", Tool::section);
  tool(icon::measure, "Measure (M)", Tool::measure);
  ImGui::SameLine(0, em(0.8F));
  if (icon_button(desk.has_local_axes ? icon::mesh : icon::world,
                  desk.has_local_axes ? "Local axes (L)" : "World axes (L)"))
    desk.has_local_axes = !desk.has_local_axes;
  toggle(icon::snap, "Snap (N). Right-click for the steps", desk.snapping.enabled);
  draw_snap_steps(desk.snapping);
  ImGui::SameLine(0, em(0.8F));
  if (icon_button(icon::frame, "Frame the selection (F)")) desk.session.frame_selection();
  ImGui::SameLine(0, em(0.1F));
  if (icon_button(icon::isolate, "Isolate the selection, or show everything (I)",
                  !desk.session.shot().isolated.nodes.empty()))
    desk.session.toggle_isolation();
  toggle(icon::grid, "Grid (G)", desk.session.look.has_grid);
  ImGui::SameLine(0, em(0.4F));
  draw_camera_choice(desk);
  const glm::vec2 corner = from_gui(ImGui::GetWindowPos()) + from_gui(ImGui::GetWindowSize());
  ImGui::End();
  return corner;
}

void draw_axis_indicator(Navigator& navigator, const Area& area) {
  const glm::vec2 center = area.corner + area.size / 2.0F;
  begin_panel("axes", area, ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar, true);
  landmarks()["axes"] = center;
  const glm::mat3 seen = glm::mat3_cast(glm::conjugate(navigator.view().orientation));
  std::array ends{0, 1, 2, 3, 4, 5};  // The last three are negative.
  const auto direction = [&](int end) { return seen[end % 3] * (end < 3 ? 1.0F : -1.0F); };
  std::ranges::sort(ends, {}, [&](int end) { return direction(end).z; });
  const auto place = [&](int end) {
    return center + glm::vec2(direction(end)) * glm::vec2(1, -1) * em(1.9F);
  };
  std::optional<int> hovered;
  for (const int end : ends) {
    if (ImGui::IsWindowHovered() &&
        glm::distance(place(end), from_gui(ImGui::GetMousePos())) < em(0.6F))
      hovered = end;
  }
  ImDrawList& paint = *ImGui::GetWindowDrawList();
  for (const int end : ends) {
    const ImU32 tint = color::axes[end % 3];
    if (end < 3) paint.AddLine(to_gui(center), to_gui(place(end)), tint, em(0.12F));
    paint.AddCircleFilled(to_gui(place(end)), em(end < 3 ? 0.55F : 0.4F),
                          end < 3 ? tint : (tint & 0xFFFFFF) | 0x60000000);
    if (end == hovered) paint.AddCircle(to_gui(place(end)), em(0.6F), color::text, 0, em(0.1F));
    if (end >= 3) continue;
    const std::string letter(1, "XYZ"[end]);
    paint.AddText(to_gui(place(end) - from_gui(ImGui::CalcTextSize(letter.c_str())) / 2.0F),
                  color::bar, letter.c_str());
  }
  if (hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left))
    navigator.look_from(glm::dmat3(*hovered < 3 ? 1 : -1)[*hovered % 3]);
  ImGui::End();
}

}  // namespace

void draw_viewport_controls(Desk& desk, const Area& viewport) {
  const glm::vec2 toolbar_end = draw_toolbar(desk, viewport);
  Area axes{viewport.corner + glm::vec2(viewport.size.x - em(6), em(0.4F)), glm::vec2(em(5.6F))};
  if (axes.corner.x < toolbar_end.x) axes.corner.y = toolbar_end.y;
  draw_axis_indicator(desk.session.navigator, axes);
}

}  // namespace diorama::editor
