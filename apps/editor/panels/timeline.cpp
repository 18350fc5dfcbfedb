#include "panels/timeline.hpp"

#include <fmt/core.h>

namespace diorama::editor {
namespace {

/// A choice of a table's rows, or of `none`.
template <class Row>
bool choose_row(const char* kind, const Table<Row>& table, Id<Row>& chosen, const char* none) {
  const auto name_of = [&](Id<Row> id) -> std::string {
    if (!table.contains(id)) return none;
    return table[id].name.empty() ? fmt::format("{} {}", kind, id.slot) : table[id].name;
  };
  const Id<Row> before = chosen;
  ImGui::SetNextItemWidth(em(8));
  const bool is_open = begin_list(fmt::format("##{}", kind), name_of(chosen));
  if (!is_open) {
    mark(kind);
    tooltip(kind);
    return false;
  }
  if (list_item(none, !before)) chosen = {};
  for (const Id<Row> id : table.ids()) {
    if (list_item(name_of(id), id == before)) chosen = id;
  }
  ImGui::EndCombo();
  return chosen != before;
}

void draw_transport(Desk& desk) {
  constexpr double step = 1.0 / 30;
  Playback& playback = desk.session.playback;
  const double duration = playback.duration(desk.scene());
  const auto pause_at = [&](double time) {
    playback.is_playing = false;
    playback.time = std::clamp(time, 0.0, duration);
  };
  if (icon_button(icon::previous, "Step back")) pause_at(playback.time - step);
  ImGui::SameLine(0, 0);
  if (icon_button(playback.is_playing ? icon::pause : icon::play, "Play (Space)"))
    playback.toggle(desk.scene());
  ImGui::SameLine(0, 0);
  if (icon_button(icon::next, "Step forward")) pause_at(playback.time + step);
  ImGui::SameLine(0, 0);
  if (icon_button(icon::loop, "Loop", playback.loops)) playback.loops = !playback.loops;
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-em(4.5F));
  auto time = static_cast<float>(playback.time);
  if (ImGui::SliderFloat("##time", &time, 0, static_cast<float>(duration),
                         fmt::format("%.2f of {:.2f} s", duration).c_str()))
    pause_at(time);
  mark("Time");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (auto speed = static_cast<float>(playback.speed);
      ImGui::DragFloat("##speed", &speed, 0.01F, -8, 8, "%.2f×", ImGuiSliderFlags_AlwaysClamp))
    playback.speed = speed;
  tooltip("Speed");
}

void draw_skinning(Desk& desk) {
  constexpr std::string_view methods[] = {"linear", "dual_quaternion", "bind_pose"};
  Options::Skinning& skinning = desk.session.look.options.skinning;
  ImGui::SetNextItemWidth(em(8.5F));
  if (auto method = static_cast<size_t>(skinning.method);
      choice_field("##skinning", method, methods))
    skinning.method = static_cast<SkinningMethod>(method);
  tooltip("Skinning");
  ImGui::SameLine();
  ImGui::Checkbox("Bones", &skinning.skeleton);
  mark("Bones");
  if (!has_ragdolls()) return;
  ImGui::SameLine();
  ImGui::Checkbox("Ragdoll", &desk.session.playback.is_limp);
  mark("Ragdoll");
}

void add_atlas(Desk& desk, const std::filesystem::path& file, glm::uvec2 grid) {
  const auto work = [=, &desk](const ProgressCallback& /*progress*/) -> Jobs::Sequel {
    return [=, &desk, image = read_image(file)] {
      desk.edit("Add flipbook", [&](Scene& scene) {
        desk.flipbook = add_flipbook(scene, {.name = file.stem(), .grid = grid}, {&image, 1});
      });
    };
  };
  desk.session.jobs.start("texture", "Reading " + file.filename().string(), work,
                          desk.session.notices.on_error());
}

void draw_flipbooks(Desk& desk) {
  if (icon_button(icon::sprite, "Place a flipbook (then click in the scene)", desk.places_sprites))
    desk.places_sprites = !desk.places_sprites;
  if (!desk.places_sprites) return;
  ImGui::SameLine();
  choose_row("Flipbook", desk.scene().flipbooks, desk.flipbook, "Built-in puff");
  ImGui::SameLine();
  if (icon_button(icon::folder, "Load an atlas")) ImGui::OpenPopup("atlas");
  if (!ImGui::BeginPopup("atlas")) return;
  ImGui::SetNextItemWidth(em(7));
  ImGui::DragInt2("Columns and rows", &desk.atlas_grid.x, 0.1F, 1, 64, "%d",
                  ImGuiSliderFlags_AlwaysClamp);
  if (ImGui::Button("Choose the image…")) {
    desk.files.ask(
        {"Choose an atlas",
         "Open",
         FileKind::image,
         {},
         {},
         [&](const std::filesystem::path& file) { add_atlas(desk, file, desk.atlas_grid); }});
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace

float timeline_height() {
  return 2 * (ImGui::GetFrameHeight() + ImGui::GetStyle().WindowPadding.y) +
         ImGui::GetStyle().ItemSpacing.y;
}

void draw_timeline(Desk& desk, const Area& area) {
  Playback& playback = desk.session.playback;
  begin_panel("timeline", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoBackground);
  draw_transport(desk);
  if (choose_row("Clip", desk.scene().clips, playback.clip, "Rest pose")) playback.time = 0;
  ImGui::SameLine();
  if (!desk.scene().skins.empty()) {
    draw_skinning(desk);
    ImGui::SameLine();
  }
  draw_flipbooks(desk);
  ImGui::End();
}

}  // namespace diorama::editor
