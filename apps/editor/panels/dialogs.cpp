#include "panels/dialogs.hpp"

#include "panels/file_actions.hpp"

namespace diorama::editor {
namespace {

void draw_question(Desk& desk) {
  if (!desk.question) return;
  if (!ImGui::IsPopupOpen("question")) ImGui::OpenPopup("question");
  if (!begin_dialog("question", desk.question->title)) return;
  wrapped_text(desk.question->details, color::text, em(32));
  ImGui::Spacing();
  std::function<void()> answer;
  for (const auto& [label, action] : desk.question->answers) {
    if (ImGui::Button(label.c_str(), {em(5), 0})) answer = action;
    mark(label);
    ImGui::SameLine();
  }
  if (cancel_button() || answer) {
    ImGui::CloseCurrentPopup();
    desk.question.reset();
  }
  ImGui::EndPopup();
  if (answer) desk.session.notices.attempt(answer);
}

void draw_controls(Desk& desk, std::span<const Menu> menus) {
  if (std::exchange(desk.shows_shortcuts, false)) ImGui::OpenPopup("controls");
  if (!begin_dialog("controls", "Controls")) return;
  std::vector<std::pair<std::string, std::string>> controls{
      {"Drag", "Orbit"},
      {"Shift+drag, middle drag", "Pan"},
      {"Wheel", "Zoom"},
      {"Right drag, W A S D Q E", "Fly"},
      {"Click, Ctrl+click", "Select one, or more"},
      {"Click again", "Select a part of a mesh"},
      {"Double click", "Orbit about this point"},
      {"Ctrl+drag a handle", "Snap"},
      {"Drop, Shift+drop a file", "Open it, or add it"}};
  for (const Menu& menu : menus) {
    for (const Command& command : menu.commands) {
      if (command.shortcut.key != 0)
        controls.emplace_back(describe(command.shortcut), command.label);
    }
  }
  const size_t half = (controls.size() + 1) / 2;
  for (size_t i = 0; i < controls.size(); ++i) {
    const auto& [keys, action] = controls[i / 2 + i % 2 * half];
    if (i % 2 == 1) ImGui::SameLine(em(25));
    text(keys, color::accent);
    ImGui::SameLine(em(i % 2 == 0 ? 12.5F : 31));
    text(action);
  }
  ImGui::Spacing();
  if (cancel_button("Close")) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

/// Returns whether it was dismissed.
bool draw_banner(const std::string& words, ImU32 tint, float width) {
  constexpr size_t most_letters = 900;
  ImGui::PushID(words.c_str());
  const bool is_dismissed = icon_button(icon::close, "Dismiss");
  ImGui::PopID();
  ImGui::SameLine();
  wrapped_text(words.substr(0, most_letters), tint, width);
  return is_dismissed;
}

void draw_recovery_offer(Desk& desk, float width) {
  Recovery& recovery = desk.session.recovery;
  const std::string name = recovery.lost->origin().filename();
  if (draw_banner(
          "The editor stopped with unsaved edits to " + (name.empty() ? "a scene" : name) + ".",
          color::text, width))
    return recovery.lost.reset();
  ImGui::SameLine();
  if (ImGui::Button("Recover")) {
    after_asking_to_save(desk, [&desk] {
      if (desk.session.recovery.lost) desk.session.recover();
    });
  }
  mark("Recover");
  ImGui::SameLine();
  if (ImGui::Button("Discard them")) recovery.discard_lost();
}

}  // namespace

void draw_banners(Desk& desk, const Area& viewport) {
  Session& session = desk.session;
  Notices& notices = session.notices;
  if (notices.errors.empty() && notices.shader_error.empty() && !session.has_changed_on_disk &&
      !session.recovery.lost)
    return;
  const float width = std::min(em(40), viewport.size.x - em(3));
  begin_floating("banners", viewport.corner + glm::vec2(viewport.size.x / 2, em(3.6F)), {0.5F, 0});
  std::erase_if(notices.errors,
                [&](const std::string& error) { return draw_banner(error, color::error, width); });
  if (!notices.shader_error.empty() && draw_banner(notices.shader_error, color::error, width))
    notices.shader_error.clear();
  if (session.recovery.lost) draw_recovery_offer(desk, width);
  if (session.has_changed_on_disk) {
    if (draw_banner("The file has changed on disk.", color::text, width))
      session.has_changed_on_disk = false;
    ImGui::SameLine();
    if (ImGui::Button("Reload, and lose my changes")) session.reload();
  }
  ImGui::End();
}

void draw_dialogs(Desk& desk, std::span<const Menu> menus) {
  draw_question(desk);
  desk.files.draw();
  draw_controls(desk, menus);
}

}  // namespace diorama::editor
