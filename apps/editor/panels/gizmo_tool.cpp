#include "panels/gizmo_tool.hpp"

#include <glm/gtc/quaternion.hpp>

#include "model/edits.hpp"
#include "model/section_planes.hpp"

namespace diorama::editor {
namespace {

/// The node's origin, unless that lies away from its geometry, as in many exported scenes.
glm::dvec3 find_pivot(Session& session) {
  const Document& document = session.document;
  const Box box = session.extents.of(document.scene(), document.selected());
  if (document.part()) return box.center();
  const glm::dvec3 origin = document.scene().nodes.world(document.primary()).translation;
  const double apart = glm::distance(origin, glm::clamp(origin, box.min, box.max));
  return document.selection().size() == 1 && apart <= 0.1 * glm::length(box.size()) ? origin
                                                                                    : box.center();
}

/// Whether a clip or a ragdoll shows the node somewhere else than where it rests.
bool is_posed_away(const Session& session, NodeId node) {
  const Hierarchy& shown = session.live.scene().nodes;
  return session.playback.is_posing() && shown.contains(node) &&
         shown.world(node) != session.document.scene().nodes.world(node);
}

void draw_handle(const HandleOutline& outline, Tool tool, glm::vec2 corner, ImU32 tint) {
  ImDrawList& paint = *ImGui::GetWindowDrawList();
  std::vector<ImVec2> points(outline.points.size());
  std::ranges::transform(outline.points, points.begin(),
                         [&](glm::vec2 point) { return to_gui(corner + point); });
  const auto count = static_cast<int>(points.size());
  const glm::vec2 tip = corner + outline.points.back();
  if (outline.handle.shape == Handle::Shape::center)
    return paint.AddCircle(points[0], em(0.42F), tint, 0, em(0.14F));
  if (outline.handle.shape == Handle::Shape::plane) {
    paint.AddConvexPolyFilled(points.data(), count, (tint & 0xFFFFFF) | 0x70000000);
    return paint.AddPolyline(points.data(), count, tint, ImDrawFlags_Closed, em(0.08F));
  }
  paint.AddPolyline(points.data(), count, IM_COL32(0, 0, 0, 70), 0, em(0.3F));
  paint.AddPolyline(points.data(), count, tint, 0, em(0.17F));
  if (tool == Tool::scale)
    paint.AddRectFilled(to_gui(tip - em(0.35F)), to_gui(tip + em(0.35F)), tint, em(0.08F));
  if (tool == Tool::scale || outline.handle.shape != Handle::Shape::axis) return;
  const glm::vec2 along = glm::normalize(outline.points[1] - outline.points[0]) * em(0.38F);
  const glm::vec2 across(-along.y, along.x);
  paint.AddTriangleFilled(to_gui(tip + 1.4F * along), to_gui(tip - along + across),
                          to_gui(tip - along - across), tint);
}

}  // namespace

void GizmoTool::update(Desk& desk, const View& view) {
  Session& session = desk.session;
  const Document& document = session.document;
  const NodeId node = document.primary();
  gizmo_.reset();
  if (const Section* const plane = desk.held_section()) {
    gizmo_ = {desk.tool, plane->point, axes_of(*plane), view, session.look.resolution, em(3.6F)};
    return;
  }
  const bool edits = node && desk.tool >= Tool::move && desk.tool <= Tool::scale &&
                     session.look.options.parts.explode == 0;
  if (!edits) drag_.reset();
  if (!edits || (!drag_ && is_posed_away(session, node))) return;
  if (const std::pair wanted(document.state(), document.selected());
      !drag_ && pivot_is_for_ != wanted) {
    pivot_is_for_ = wanted;
    session.notices.attempt([&] { pivot_ = find_pivot(session); });
  }
  gizmo_ = {desk.tool, pivot_, glm::dmat3(1), view, session.look.resolution, em(5.6F)};
  // Scaling along other axes would shear it.
  if (desk.has_local_axes || desk.tool == Tool::scale)
    gizmo_->axes = glm::mat3_cast(
        glm::normalize(glm::dquat(to_transform(desk.scene().nodes.world(node)).rotation)));
}

void GizmoTool::draw(glm::vec2 corner, std::optional<glm::vec2> pointer) const {
  if (!gizmo_) return;
  constexpr Handle none{.axis = -1};
  Handle lit = pointer ? gizmo_->handle_at(*pointer).value_or(none) : none;
  if (drag_) lit = drag_->handle;
  for (const HandleOutline& outline : gizmo_->outlines()) {
    const auto [shape, axis] = outline.handle;
    const ImU32 own = shape == Handle::Shape::center ? color::text : color::axes[axis];
    draw_handle(outline, gizmo_->tool, corner,
                outline.handle == lit ? IM_COL32(255, 225, 110, 255) : own);
    if (shape == Handle::Shape::axis)
      landmarks()[std::string("handle ") + "XYZ"[axis]] = corner + outline.points.back();
  }
}

bool GizmoTool::grab(glm::vec2 pixel) {
  const std::optional<Handle> handle = gizmo_ ? gizmo_->handle_at(pixel) : std::nullopt;
  if (handle) drag_ = {*gizmo_, *handle, pixel};
  return handle.has_value();
}

void GizmoTool::start_moving(Desk& desk) {
  drag_->has_moved = true;
  if (const Section* const plane = desk.held_section()) {
    drag_->section = *plane;
    return;
  }
  desk.session.notices.attempt([&] { detach_part(desk.session.document); });
  for (const NodeId node : topmost(desk.scene().nodes, desk.session.document.selection()))
    drag_->worlds.emplace_back(node, desk.scene().nodes.world(node));
}

void GizmoTool::drag(Desk& desk, glm::vec2 pixel) {
  constexpr const char* labels[] = {"", "Move", "Rotate", "Scale"};
  if (!drag_->has_moved && pixel == drag_->start) return;
  if (!drag_->has_moved) start_moving(desk);
  Snapping snapping = desk.snapping;
  snapping.enabled ^= ImGui::GetIO().KeyCtrl;
  const Affine change = drag_->gizmo.drag(drag_->handle, drag_->start, pixel, snapping);
  if (drag_->gizmo.tool == Tool::section) {
    if (Section* const plane = desk.held_section())
      *plane = {change * drag_->section.point, glm::dmat3(change.linear) * drag_->section.normal};
    return;
  }
  pivot_ = change * drag_->gizmo.pivot;
  desk.adjust(labels[static_cast<size_t>(drag_->gizmo.tool)], [&](Scene& scene) {
    for (const auto& [node, world] : drag_->worlds) set_world(scene, node, change * world);
  });
}

}  // namespace diorama::editor
