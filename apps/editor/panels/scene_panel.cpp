#include "panels/scene_panel.hpp"

#include "model/edits.hpp"
#include "panels/bars.hpp"

namespace diorama::editor {
namespace {

constexpr const char* dragged_nodes = "nodes";

const char* icon_of(const Node& node) {
  if (node.mesh) return icon::mesh;
  if (node.light) return icon::light;
  return node.camera ? icon::camera : icon::group;
}

/// Whether the last widget is being dragged. It stands for the selection.
bool gives_nodes() {
  if (!ImGui::BeginDragDropSource()) return false;
  ImGui::SetDragDropPayload(dragged_nodes, nullptr, 0);
  text("Drop on the new parent");
  ImGui::EndDragDropSource();
  return true;
}

/// Whether nodes were dropped on the last widget.
bool takes_nodes() {
  if (!ImGui::BeginDragDropTarget()) return false;
  const bool is_dropped = ImGui::AcceptDragDropPayload(dragged_nodes) != nullptr;
  ImGui::EndDragDropTarget();
  return is_dropped;
}

}  // namespace

void ScenePanel::draw(Desk& desk, const Area& area) {
  if (std::exchange(generation_, desk.session.generation()) != generation_) {
    tree_.reset(desk.scene().nodes);
    search_.clear();
  }
  begin_panel("scene", area, ImGuiWindowFlags_NoBackground);
  ImGui::AlignTextToFramePadding();
  heading("Scene");
  ImGui::SameLine();
  text(counted(desk.scene().nodes.size(), "nodes"), color::dim);
  if (std::exchange(desk.wants_search, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-FLT_MIN);
  const bool is_typed = text_field("##search", "Search", search_);
  if (is_typed && search_.empty()) known_primary_ = {};

  ImGui::BeginChild("rows");
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
  draw_rows(desk);
  const float rest = std::max(ImGui::GetContentRegionAvail().y, em(1));
  if (ImGui::InvisibleButton("top level", {-FLT_MIN, rest})) desk.session.document.select({});
  if (takes_nodes()) deferred_ = [&] { reparent_selection(desk.session.document, {}); };
  ImGui::PopStyleVar();
  if (deferred_) desk.session.notices.attempt(std::exchange(deferred_, {}));
  if (ImGui::IsWindowHovered() && ImGui::IsMouseReleased(ImGuiMouseButton_Right))
    ImGui::OpenPopup("node");
  if (ImGui::BeginPopup("node")) {
    draw_commands(desk, selection_commands(desk));
    ImGui::EndPopup();
  }
  ImGui::EndChild();
  ImGui::End();
}

void ScenePanel::draw_rows(Desk& desk) {
  const Document& document = desk.session.document;
  const NodeId primary = document.primary();
  const bool follows = std::exchange(known_primary_, primary) != primary && primary;
  if (follows) tree_.reveal(desk.scene().nodes, primary);
  const std::vector<TreeRow>& rows = tree_.rows(document, search_);
  const float height = ImGui::GetFrameHeight();
  if (follows) {
    const auto place =
        height *
        static_cast<float>(std::ranges::find(rows, primary, &TreeRow::node) - rows.begin());
    if (place < ImGui::GetScrollY() ||
        place + height > ImGui::GetScrollY() + ImGui::GetWindowHeight())
      ImGui::SetScrollY(place - ImGui::GetWindowHeight() / 2);
  }
  const std::vector<NodeId> selection = document.selection();
  ImGuiListClipper clipper;
  for (clipper.Begin(static_cast<int>(rows.size()), height); clipper.Step();) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i)
      draw_row(desk, rows[i], std::ranges::find(selection, rows[i].node) != selection.end());
  }
}

void ScenePanel::on_click(Desk& desk, NodeId node) {
  Document& document = desk.session.document;
  const std::vector<TreeRow>& rows = tree_.rows(document, search_);
  const auto anchor = std::ranges::find(rows, document.primary(), &TreeRow::node);
  if (ImGui::GetIO().KeyShift && anchor != rows.end()) {
    std::vector<NodeId> range;
    auto next = std::ranges::find(rows, node, &TreeRow::node);
    for (; next != anchor; next += next < anchor ? 1 : -1) range.push_back(next->node);
    range.push_back(anchor->node);
    document.select(range);
  } else if (ImGui::GetIO().KeyCtrl) {
    document.toggle(node);
  } else {
    document.select({node});
  }
}

void ScenePanel::draw_row(Desk& desk, const TreeRow& row, bool is_selected) {
  const Hierarchy& nodes = desk.scene().nodes;
  Document& document = desk.session.document;
  const NodeId node = row.node;
  const std::string name = display_name(desk.scene(), node);
  const glm::vec2 corner = from_gui(ImGui::GetCursorScreenPos());
  const glm::vec2 size(ImGui::GetContentRegionAvail().x, ImGui::GetFrameHeight());
  const float indent = std::min(em(0.55F) * static_cast<float>(row.depth), size.x / 3);
  const float eye = size.x - em(1.4F);
  const bool is_branch = search_.empty() && nodes.first_child(node);

  ImGui::PushID(static_cast<int>(node.slot));
  const bool is_clicked = ImGui::Selectable("", is_selected, 0, to_gui(size));
  mark("node " + name);
  const std::string label = shortened(name, eye - indent - em(2.45F));
  if (label != name) tooltip(name);
  const bool is_hovered = ImGui::IsItemHovered();
  const float pointer = ImGui::GetMousePos().x - corner.x;
  if (is_clicked && pointer > eye) {
    deferred_ = [&desk, node, shows = !nodes.visible(node)] {
      desk.edit(shows ? "Show" : "Hide",
                [&](Scene& scene) { scene.nodes.set_visible(node, shows); });
    };
  } else if (is_clicked && is_branch && pointer < indent + em(1.1F)) {
    tree_.set_open(node, !tree_.is_open(node));
  } else if (is_clicked) {
    deferred_ = [this, &desk, node] { on_click(desk, node); };
  }
  if (is_hovered && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) && pointer < eye &&
      pointer > indent + em(1.1F))
    desk.session.frame_selection();
  if ((ImGui::IsItemClicked(ImGuiMouseButton_Right) || gives_nodes()) && !is_selected)
    document.select({node});
  if (takes_nodes()) deferred_ = [&document, node] { reparent_selection(document, node); };
  ImGui::PopID();

  ImDrawList& paint = *ImGui::GetWindowDrawList();
  const auto write = [&](float x, ImU32 tint, const char* words, float end) {
    const ImVec4 clip(corner.x, corner.y, corner.x + end, corner.y + size.y);
    paint.AddText(nullptr, 0, to_gui(corner + glm::vec2(x, (size.y - em(1)) / 2)), tint, words,
                  nullptr, 0, &clip);
  };
  if (is_branch) write(indent, color::dim, tree_.is_open(node) ? icon::open : icon::closed, eye);
  write(indent + em(1.1F), is_selected ? color::accent : color::dim, icon_of(nodes[node]), eye);
  write(indent + em(2.45F), nodes.shown(node) ? color::text : color::dim, label.c_str(), eye);
  if (!nodes.visible(node) || is_hovered || is_selected)
    write(eye + em(0.2F), color::dim, nodes.visible(node) ? icon::shown : icon::hidden, size.x);
}

}  // namespace diorama::editor
