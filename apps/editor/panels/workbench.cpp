#include "panels/workbench.hpp"

#include <GLFW/glfw3.h>

#include "panels/bars.hpp"
#include "panels/dialogs.hpp"
#include "panels/file_actions.hpp"
#include "panels/timeline.hpp"

namespace diorama::editor {
namespace {

void run_shortcut(Desk& desk, std::span<const Menu> menus, Chord chord) {
  if (chord == Chord{'Y', GLFW_MOD_CONTROL}) chord = {'Z', GLFW_MOD_CONTROL | GLFW_MOD_SHIFT};
  const bool is_typing = ImGui::GetIO().WantTextInput;
  const bool is_busy = ImGui::IsAnyMouseDown() || ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
  if (is_busy || (is_typing && chord != Chord{'S', GLFW_MOD_CONTROL})) return;
  for (const Menu& menu : menus) {
    const auto found = std::ranges::find(menu.commands, chord, &Command::shortcut);
    if (found != menu.commands.end() && found->is_enabled) desk.session.notices.attempt(found->run);
  }
}

/// These take a strip off `rest`.
Area take_bottom(Area& rest, float height) {
  rest.size.y -= height;
  return {rest.corner + glm::vec2(0, rest.size.y), {rest.size.x, height}};
}

Area take_side(Area& rest, float width, bool is_left) {
  rest.size.x -= width;
  const Area side{rest.corner + glm::vec2(is_left ? 0 : rest.size.x, 0), {width, rest.size.y}};
  if (is_left) rest.corner.x += width;
  return side;
}

/// Returns how far its edge at `x` was dragged.
float draw_splitter(const char* name, const Area& panel, float x) {
  const Area grip{{x - em(0.2F), panel.corner.y}, {em(0.4F), panel.size.y}};
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  begin_panel(name, grip, ImGuiWindowFlags_NoBackground, true);
  ImGui::PopStyleVar();
  ImGui::InvisibleButton("grip", to_gui(glm::max(grip.size, 1.0F)));
  if (ImGui::IsItemHovered() || ImGui::IsItemActive())
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  const float dragged = ImGui::IsItemActive() ? ImGui::GetIO().MouseDelta.x / em(1) : 0;
  ImGui::End();
  return dragged;
}

std::string window_title(const Session& session) {
  if (session.generation() == 0) return "Diorama";
  const std::string name =
      session.path().empty() ? "Demo scene" : session.path().filename().string();
  return name + (session.document.is_modified() ? "*" : "") + " - Diorama";
}

}  // namespace

void Workbench::draw(Desk& desk, const FrameInput& input) {
  Session& session = desk.session;
  landmarks().clear();
  desk.marked_faults = {};
  session.survey.is_paused = ImGui::IsAnyMouseDown();
  if (std::exchange(generation_, session.generation()) != generation_)
    desk.shows_timeline = !desk.scene().clips.empty() || !desk.scene().sprites.empty();
  for (const Chord chord : input.pressed) run_shortcut(desk, make_menus(desk), chord);
  if (!input.dropped.empty()) take_dropped(desk, input.dropped, ImGui::GetIO().KeyShift);
  if (input.asks_to_close) after_asking_to_save(desk, [&] { desk.wants_quit = true; });

  const std::vector<Menu> menus = make_menus(desk);
  const float top = draw_menu_bar(desk, menus);
  Area rest{{0, top}, from_gui(ImGui::GetIO().DisplaySize) - glm::vec2(0, top)};
  draw_status_bar(desk, take_bottom(rest, std::round(em(1.6F))));
  if (desk.shows_panels) draw_side_panels(desk, rest);
  if (desk.shows_panels && desk.shows_timeline)
    draw_timeline(desk, take_bottom(rest, timeline_height()));
  viewport_.draw(desk, rest);
  draw_banners(desk, rest);
  draw_dialogs(desk, menus);

  if (!ImGui::IsAnyItemActive() && !ImGui::IsAnyMouseDown()) session.document.end_gesture();
  desk.window.set_title(window_title(session));
}

void Workbench::draw_side_panels(Desk& desk, Area& rest) {
  const glm::vec2 widths =
      glm::round(glm::min(side_widths_ * em(1), glm::vec2(0.25F, 0.35F) * rest.size.x));
  const Area left = take_side(rest, widths.x, true);
  const Area right = take_side(rest, widths.y, false);
  scene_.draw(desk, left);

  begin_panel("properties", right, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoBackground);
  if (ImGui::BeginTabBar("tabs")) {
    const auto tab = [&](const char* title, bool is_wanted, auto& panel) {
      const bool is_open =
          ImGui::BeginTabItem(title, nullptr, is_wanted ? ImGuiTabItemFlags_SetSelected : 0);
      mark(title);
      if (!is_open) return;
      ImGui::BeginChild(title);
      panel.draw(desk);
      ImGui::EndChild();
      ImGui::EndTabItem();
    };
    tab("Inspector", desk.wants_rename, inspector_);
    tab("Analysis", std::exchange(desk.wants_analysis, false), analysis_);
    tab("Renderer", false, renderer_);
    ImGui::EndTabBar();
  }
  ImGui::End();

  const glm::vec2 dragged(draw_splitter("left edge", left, rest.corner.x),
                          -draw_splitter("right edge", right, right.corner.x));
  if (dragged != glm::vec2(0)) side_widths_ = glm::max(widths / em(1) + dragged, 8.0F);
}

}  // namespace diorama::editor
