#include "panels/bars.hpp"

#include <fmt/core.h>

#include "panels/file_actions.hpp"
#include "session/recent_files.hpp"

namespace diorama::editor {
namespace {

void draw_recent_files(Desk& desk) {
  if (!ImGui::BeginMenu("Recent")) return;
  const std::vector<std::filesystem::path> files = recent_files();
  if (files.empty()) text("Nothing yet", color::dim);
  for (const std::filesystem::path& file : files) {
    if (list_item(file.filename().string(), false))
      after_asking_to_save(desk, [&desk, file] { desk.session.open({file}); });
    tooltip(file.string());
  }
  ImGui::EndMenu();
}

void draw_warnings(Notices& notices) {
  constexpr size_t most_shown = 200;
  const size_t count = notices.warnings.size();
  if (count == 0) return;
  ImGui::PushStyleColor(ImGuiCol_Text, color::accent);
  const std::string label = fmt::format("{} {}", icon::warning, counted(count, "warnings"));
  if (ImGui::SmallButton(label.c_str())) ImGui::OpenPopup("warnings");
  ImGui::PopStyleColor();
  ImGui::SetNextWindowSizeConstraints({0, 0}, {em(46), em(24)});
  if (ImGui::BeginPopup("warnings")) {
    for (size_t i = 0; i < std::min(count, most_shown); ++i)
      wrapped_text(notices.warnings[i], color::text, em(42));
    if (ImGui::Button("Clear")) {
      notices.warnings.clear();
      ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
  }
  ImGui::SameLine();
}

/// Null unless the pointer does something special.
const char* hint_for_tool(const Desk& desk) {
  constexpr std::array for_measuring{
      "Click two points  ·  They snap to vertices and edges  ·  Esc to stop",
      "Click one arm, the corner, and the other arm  ·  Esc to stop",
      "Click three points on the circle  ·  Esc to stop"};
  if (desk.is_flying) return "W A S D to fly  ·  Q E to sink and rise  ·  Wheel for speed";
  if (desk.places_sprites) return "Click in the scene to place a flipbook  ·  Esc to stop";
  if (desk.tool == Tool::measure) return for_measuring.at(static_cast<size_t>(desk.measuring));
  return desk.held_section() != nullptr
             ? "Drag the arrow to slide the plane, or a ring to tilt it  ·  Esc to stop"
             : nullptr;
}

}  // namespace

void draw_commands(Desk& desk, std::span<const Command> commands) {
  for (const Command& command : commands) {
    if (command.label.empty()) {
      ImGui::Separator();
    } else if (ImGui::MenuItem(command.label.c_str(), describe(command.shortcut).c_str(),
                               command.is_checked, command.is_enabled)) {
      desk.session.notices.attempt(command.run);
    }
    mark(command.label);
  }
}

float draw_menu_bar(Desk& desk, std::span<const Menu> menus) {
  if (!ImGui::BeginMainMenuBar()) return 0;
  for (const auto& [title, commands] : menus) {
    if (!ImGui::BeginMenu(title.c_str())) {
      mark(title);
      continue;
    }
    draw_commands(desk, std::span(commands).first(1));
    if (title == "File") draw_recent_files(desk);
    draw_commands(desk, std::span(commands).subspan(1));
    ImGui::EndMenu();
  }
  const float height = ImGui::GetWindowHeight();
  ImGui::EndMainMenuBar();
  return height;
}

void draw_status_bar(Desk& desk, const Area& area) {
  Session& session = desk.session;
  ImGui::PushStyleColor(ImGuiCol_WindowBg, color::bar);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.6F), (area.size.y - em(1)) / 2});
  begin_panel("status", area, ImGuiWindowFlags_NoScrollbar);
  ImGui::PopStyleVar();
  ImGui::PopStyleColor();
  draw_warnings(session.notices);

  const std::vector<Jobs::Status> jobs = session.jobs.statuses();
  for (const auto& [label, stage, share] : jobs) {
    text(stage.empty() ? label + "…" : fmt::format("{}: {}", label, stage));
    ImGui::SameLine();
    if (stage.empty()) continue;
    ImGui::ProgressBar(share, {em(7), em(1)}, "");
    ImGui::SameLine();
  }
  if (jobs.empty()) {
    const char* const hint = hint_for_tool(desk);
    const std::string& news = session.notices.news;
    const char* const usual =
        "Drag to orbit  ·  Shift-drag to pan  ·  Click to select  ·  F1 for all controls";
    if (hint == nullptr && !news.empty()) {
      text(news);
    } else {
      text(hint != nullptr ? hint : usual, color::dim);
    }
    ImGui::SameLine();
  }

  const LiveFrame& frame = session.live.last_frame();
  std::string figures = fmt::format("{:.0f} ms", frame.milliseconds);
  if (const uint32_t splats = frame.picture.stats.splats; splats > 0)
    figures = fmt::format("{}  ·  {}", counted(splats, "splats"), figures);
  if (const uint64_t triangles = frame.picture.stats.triangles_drawn; triangles > 0)
    figures = fmt::format("{}  ·  {}", counted(triangles, "triangles"), figures);
  if (const uint32_t pending = frame.picture.stats.textures_pending; pending > 0)
    figures = fmt::format("{} to come  ·  {}", counted(pending, "textures"), figures);
  const float start = area.size.x - ImGui::CalcTextSize(figures.c_str()).x - em(0.6F);
  if (start > ImGui::GetCursorPosX() && session.live.frame_count() > 0) {
    ImGui::SetCursorPosX(start);
    text(figures, color::dim);
  }
  ImGui::End();
}

}  // namespace diorama::editor
