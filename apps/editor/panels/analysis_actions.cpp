#include "panels/analysis_actions.hpp"

#include "model/section_planes.hpp"

namespace diorama::editor {

void take_tool(Desk& desk, Tool tool) {
  Look& look = desk.session.look;
  drop_incomplete(look.measurements);
  desk.tool = tool;
  desk.wants_analysis = tool == Tool::section || tool == Tool::measure;
  if (tool != Tool::section) return;
  if (desk.section_index >= look.sections.size()) desk.section_index = 0;
  if (!look.sections.empty()) return;
  const glm::vec3 way = glm::abs(desk.session.navigator.view().forward());
  add_section(desk, glm::dmat3(1)[way.y > std::max(way.x, way.z) ? 1 : (way.x > way.z ? 0 : 2)]);
}

void add_section(Desk& desk, const glm::dvec3& axis) {
  Session& session = desk.session;
  std::vector<Section>& sections = session.look.sections;
  if (sections.size() == most_sections) return;
  const Box box = session.document.primary()
                      ? session.extents.of(desk.scene(), session.document.selected())
                      : session.look.bounds;
  desk.section_index = sections.size();
  sections.push_back(section_through(box, axis, -session.navigator.view().forward()));
  desk.tool = Tool::section;
  desk.wants_analysis = true;
}

void remove_section(Desk& desk, size_t index) {
  std::vector<Section>& sections = desk.session.look.sections;
  sections.erase(sections.begin() + static_cast<ptrdiff_t>(index));
  if (desk.section_index >= index && desk.section_index > 0) --desk.section_index;
  if (sections.empty() && desk.tool == Tool::section) desk.tool = Tool::select;
}

void start_measuring(Desk& desk, Measurement::Kind kind) {
  desk.measuring = kind;
  take_tool(desk, Tool::measure);
}

void set_ghosts(Desk& desk, bool has_ghosts) {
  Session& session = desk.session;
  session.look.options.parts.ghost = has_ghosts ? 0.15F : 0.0F;
  if (has_ghosts && session.shot().isolated.nodes.empty()) session.toggle_isolation();
}

void step_back(Desk& desk) {
  if (std::exchange(desk.places_sprites, false) || drop_incomplete(desk.session.look.measurements))
    return;
  if (desk.tool == Tool::section || desk.tool == Tool::measure) {
    desk.tool = Tool::select;
  } else {
    desk.session.document.select({});
  }
}

}  // namespace diorama::editor
