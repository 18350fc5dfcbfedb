#include "panels/analysis_panel.hpp"

#include <fmt/core.h>

#include "counts.hpp"
#include "model/section_planes.hpp"
#include "panels/analysis_actions.hpp"
#include "panels/guides.hpp"

namespace diorama::editor {
namespace {

/// One of `count` that share a row.
bool shared_button(const std::string& label, size_t index, size_t count, bool is_on = false) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  if (index > 0) ImGui::SameLine();
  const float width = (ImGui::GetContentRegionAvail().x + gap) / static_cast<float>(count - index);
  ImGui::PushStyleColor(ImGuiCol_Button,
                        ImGui::GetColorU32(is_on ? ImGuiCol_ButtonActive : ImGuiCol_Button));
  const bool is_pressed = ImGui::Button(label.c_str(), {width - gap, 0});
  ImGui::PopStyleColor();
  mark(label);
  return is_pressed;
}

/// Returns whether it is to be removed.
bool draw_section_row(Desk& desk, size_t index) {
  Look& look = desk.session.look;
  Section& plane = look.sections[index];
  bool is_touched = icon_button(icon::section, "Show its handles", desk.held_section() == &plane);
  ImGui::SameLine();
  auto percent = static_cast<float>(100 * depth_of(plane, look.bounds));
  ImGui::SetNextItemWidth(-em(4.2F));
  if (ImGui::SliderFloat("##depth", &percent, 0, 100, "%.1f%%") && std::isfinite(percent)) {
    set_depth(plane, look.bounds, percent / 100);
    is_touched = true;
  }
  mark("Section depth");
  tooltip("How much of the scene is cut away");
  ImGui::SameLine(0, em(0.2F));
  if (icon_button(icon::flip, "Remove the other side")) plane.normal = 0.0 - plane.normal;
  ImGui::SameLine(0, 0);
  if (is_touched) {
    desk.section_index = index;
    take_tool(desk, Tool::section);
  }
  return icon_button(icon::close, "Remove the section");
}

void draw_sections(Desk& desk) {
  Look& look = desk.session.look;
  ImGui::BeginDisabled(look.sections.size() == most_sections);
  for (int axis = 0; axis < 3; ++axis) {
    if (shared_button(fmt::format("Cut {}", "XYZ"[axis]), axis, 4))
      add_section(desk, glm::dmat3(1)[axis]);
  }
  if (shared_button("Facing", 3, 4)) add_section(desk, desk.session.navigator.view().forward());
  ImGui::EndDisabled();
  for (size_t i = 0; i < look.sections.size(); ++i) {
    ImGui::PushID(static_cast<int>(i));
    if (draw_section_row(desk, i)) remove_section(desk, i);
    ImGui::PopID();
  }
  if (Section* const plane = desk.held_section()) {
    vector_row("Point", plane->point, static_cast<float>(desk.session.navigator.height() / 500));
    if (glm::dvec3 normal = plane->normal;
        vector_row("Normal", normal, 0.005F) && glm::length(normal) > 1e-6)
      plane->normal = normal;
  }
  if (!look.sections.empty()) flag_row("Fill solids", look.options.caps.enabled);
}

/// Returns whether one was chosen. Without a unit in `chosen`, it is left to the editor.
bool unit_row(const char* label, const char* tip, std::optional<size_t>& chosen, bool may_be_none) {
  const bool is_open =
      begin_list(row(label, tip), std::string(chosen ? unit_names.at(*chosen) : "Automatic"));
  if (!is_open) mark(label);
  if (!is_open) return false;
  const std::optional<size_t> before = chosen;
  if (may_be_none && list_item("Automatic", !before)) chosen.reset();
  for (size_t i = 0; i < unit_names.size(); ++i) {
    if (list_item(unit_names.at(i), before == i)) chosen = i;
    mark(std::string(unit_names.at(i)));
  }
  ImGui::EndCombo();
  return chosen != before;
}

/// Returns whether it is to be removed.
bool draw_measurement_row(const Measurement& one, const Units& units) {
  const bool is_removed = icon_button(icon::close, "Remove the measurement");
  ImGui::SameLine();
  text(one.text(units));
  std::string details;
  if (one.kind == Measurement::Kind::distance) {
    details = units.way_text(one.points[1] - one.points[0]);
  } else if (const auto radius = one.value(); radius && one.kind == Measurement::Kind::radius) {
    details = "Ø " + units.text(2 * *radius);
  }
  ImGui::SameLine();
  wrapped_text(details, color::dim);
  return is_removed;
}

void draw_measurements(Desk& desk) {
  Look& look = desk.session.look;
  for (size_t index = 0; const char* const label : {"Distance", "Angle", "Radius"}) {
    const auto kind = static_cast<Measurement::Kind>(index);
    if (shared_button(label, index++, 3, desk.tool == Tool::measure && desk.measuring == kind))
      start_measuring(desk, kind);
  }
  for (auto one = look.measurements.begin(); one != look.measurements.end();) {
    ImGui::PushID(&*one);
    const bool is_removed = one->is_complete() && draw_measurement_row(*one, look.units());
    ImGui::PopID();
    one = is_removed ? look.measurements.erase(one) : one + 1;
  }
  unit_row("Show in", "", look.shown_unit, true);
  if (std::optional unit = look.scene_unit;
      unit_row("Model's unit", "What a length of 1 stands for. STL, OBJ and PLY files do not say.",
               unit, false))
    look.scene_unit = unit.value_or(look.scene_unit);
}

void draw_parts(Desk& desk) {
  Session& session = desk.session;
  Options& options = session.look.options;
  const bool is_isolating = !session.shot().isolated.nodes.empty();
  ImGui::BeginDisabled(!is_isolating && !session.document.primary());
  if (shared_button(is_isolating ? "Show everything" : "Isolate the selection", 0, 1, is_isolating))
    session.toggle_isolation();
  ImGui::EndDisabled();
  if (bool has_ghosts = options.parts.ghost > 0; flag_row("Ghost the rest", has_ghosts))
    set_ghosts(desk, has_ghosts);
  ImGui::SliderFloat(row("Explode").c_str(), &options.parts.explode, 0, 3, "%.2f",
                     ImGuiSliderFlags_AlwaysClamp);
  mark("Explode");
  flag_row("Creases", options.edges.creases);
  flag_row("Outlines", options.edges.outlines);
}

/// Places are those of the whole assembly.
void go_to_place(Session& session, const Box& box) {
  session.navigator.frame(box, session.aspect_ratio());
  session.look.options.parts.explode = 0;
}

void go_to_fault(Session& session, const Health::Place& place) {
  Box box;
  for (const glm::dvec3& corner : place.corners) box.include(corner);
  const double margin = glm::length(box.size()) + 0.01 * glm::length(session.look.bounds.size());
  go_to_place(session, {box.min - margin, box.max + margin});
}

}  // namespace

void draw_measures(Desk& desk) {
  const Survey::Finding<Measures>& found = desk.session.survey.measures(desk.session.document);
  if (!found.error.empty()) return wrapped_text(found.error, color::error);
  if (found.value && found.value->bounds.empty()) return text("No meshes", color::dim);
  if (!found.value) {
    for (const char* label : {"Size", "Area", "Volume"}) fact_row(label, "…");
    return;
  }
  const Units units = desk.session.look.units();
  const auto& [box, area, volume, is_closed] = *found.value;
  fact_row("Size", units.size_text(box.size()));
  if (area == 0) return;
  fact_row("Area", units.text(area, 2));
  const char* const caveat = is_closed ? "" : " in its closed solids";
  fact_row("Volume", volume == 0 ? "No closed solid" : units.text(volume, 3) + caveat);
}

void AnalysisPanel::draw(Desk& desk) {
  if (section("Sections", true)) draw_sections(desk);
  if (section("Measuring", true)) draw_measurements(desk);
  if (section("Parts", true)) draw_parts(desk);
  if (section("Health", false)) draw_health(desk);
  // Last, so that selecting moves no button from under the pointer.
  if (desk.session.document.primary() && section("Selection", true)) draw_measures(desk);
}

void AnalysisPanel::draw_health(Desk& desk) {
  const Survey::Finding<Health>& found = desk.session.survey.health(desk.session.document);
  if (!found.error.empty()) return wrapped_text(found.error, color::error);
  if (!found.value) return text("Checking…", color::dim);
  const Health& health = *found.value;
  for (size_t kind = 0; kind < fault_names.size(); ++kind) {
    const auto& [count, places] = health.faults.at(kind);
    if (const auto next =
            draw_fault_row(desk, kind, cli::fault_titles.at(kind), count, places.size()))
      go_to_fault(desk.session, places[*next]);
  }
  draw_missing_textures(desk, health);
  ImGui::AlignTextToFramePadding();
  text("Texture memory", color::dim);
  ImGui::SameLine(em(10.5F));
  text(fmt::format("{:.1f} MiB", static_cast<double>(health.texture_bytes) / (1 << 20)));
}

void AnalysisPanel::draw_missing_textures(Desk& desk, const Health& health) {
  constexpr size_t most_names = 20;
  const std::vector<std::string>& names = health.missing_textures;
  const std::vector<Health::Part>& parts = health.parts_missing_textures;
  if (const auto next = draw_fault_row(desk, missing_texture_kind, "missing textures", names.size(),
                                       parts.size())) {
    desk.session.document.select_part(parts[*next].node, parts[*next].material);
    go_to_place(desk.session, parts[*next].bounds);
  }
  ImGui::Indent();
  for (size_t i = 0; i < std::min(names.size(), most_names); ++i) wrapped_text(names[i]);
  ImGui::Unindent();
}

std::optional<size_t> AnalysisPanel::draw_fault_row(Desk& desk, size_t kind, std::string_view title,
                                                    uint64_t count, size_t place_count) {
  ImGui::AlignTextToFramePadding();
  text(as_title(title), count > 0 ? ImGui::GetColorU32(fault_color(kind)) : color::dim);
  ImGui::SameLine(em(10.5F));
  text(with_commas(count));
  if (place_count == 0) return std::nullopt;
  if (place_count == Survey::most_places)
    tooltip(fmt::format("The first {} are marked", with_commas(Survey::most_places)));
  ImGui::PushID(static_cast<int>(kind));
  bool& is_hidden = is_hidden_.at(kind);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - 2.3F * ImGui::GetFrameHeight());
  if (icon_button(is_hidden ? icon::hidden : icon::shown, "Mark them")) is_hidden = !is_hidden;
  desk.marked_faults.at(kind) = !is_hidden;
  ImGui::SameLine(0, 0);
  const bool goes_on = icon_button(icon::frame, "Go to the next");
  ImGui::PopID();
  return goes_on ? std::optional(visits_.at(kind)++ % place_count) : std::nullopt;
}

}  // namespace diorama::editor
