#include "panels/guides.hpp"

#include "model/section_planes.hpp"

namespace diorama::editor {
namespace {

void add_box_edges(const Box& box, const auto& add_line) {
  for (int corner = 0; corner < 8; ++corner) {
    const glm::bvec3 is_high(corner & 1, corner & 2, corner & 4);
    const glm::dvec3 from = glm::mix(box.min, box.max, is_high);
    for (int axis = 0; axis < 3; ++axis) {
      glm::dvec3 to = from;
      to[axis] = box.max[axis];
      if (to != from) add_line(from, to);
    }
  }
}

void add_fault_lines(Overlay& overlay, const Desk& desk, size_t kind) {
  Session& session = desk.session;
  const std::optional<Health>& health = session.survey.health(session.document).value;
  if (!health) return;
  const ImVec4 tint = fault_color(kind);
  const auto add_line = [&](const glm::dvec3& from, const glm::dvec3& to) {
    const Line whole{from, to, {tint.x, tint.y, tint.z, 1}, em(0.16F), 0.3F};
    if (const auto line = clip_line(whole, session.look.sections)) overlay.lines.push_back(*line);
  };
  if (kind == missing_texture_kind) {
    for (const Health::Part& part : health->parts_missing_textures)
      add_box_edges(part.bounds, add_line);
    return;
  }
  for (const auto& [node, corners] : health->faults.at(kind).places) {
    for (size_t i = 0; i < (corners[1] == corners[2] ? 1 : 3); ++i)
      add_line(corners.at(i), corners.at((i + 1) % 3));
  }
}

}  // namespace

ImVec4 fault_color(size_t kind) {
  constexpr std::array<ImU32, marked_kind_count> colors{
      IM_COL32(255, 95, 85, 255), IM_COL32(235, 110, 255, 255), IM_COL32(70, 200, 255, 255),
      IM_COL32(255, 225, 70, 255), IM_COL32(95, 230, 130, 255)};
  return ImGui::ColorConvertU32ToFloat4(colors.at(kind));
}

Overlay make_guides(const Desk& desk) {
  const Look& look = desk.session.look;
  const Document& document = desk.session.document;
  Overlay overlay{.outlined = document.selection(),
                  .outline_width = std::min(em(0.125F), 4.0F),
                  .outlined_material = document.part()};
  if (look.has_grid) overlay.grid_height = look.bounds.min.y;
  if (const Section* const plane = desk.held_section()) {
    const std::array corners = outline_of(*plane, look.bounds);
    for (size_t i = 0; i < corners.size(); ++i) {
      overlay.lines.push_back(
          {corners.at(i), corners.at((i + 1) % 4), {0.5F, 0.75F, 1, 0.9F}, em(0.1F), 0.25F});
    }
  }
  // Their places are those of the whole assembly.
  for (size_t kind = 0; kind < marked_kind_count && look.options.parts.explode == 0; ++kind) {
    if (desk.marked_faults.at(kind)) add_fault_lines(overlay, desk, kind);
  }
  return overlay;
}

}  // namespace diorama::editor
