#include "panels/renderer_panel.hpp"

#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "panels/file_actions.hpp"

namespace diorama::editor {
namespace {

/// Numbers with commas between them.
glm::vec3 parse_numbers(const std::string& words) {
  glm::vec3 numbers(0);
  const char* next = words.data();
  const char* const end = next + words.size();
  for (int i = 0; i < 3 && next < end; ++i) next = std::from_chars(next, end, numbers[i]).ptr + 1;
  return numbers;
}

/// Returns the new value, if the user gave one.
std::optional<std::string> draw_option(const OptionInfo& option, const std::string& value) {
  const std::string id = row(as_title(option.name.substr(option.name.find('.') + 1)),
                             fmt::format("{}\n-D {}", option.help, option.name));
  glm::vec3 numbers = parse_numbers(value);
  switch (option.type) {
    case OptionType::boolean:
      if (bool is_on = value == "true"; ImGui::Checkbox(id.c_str(), &is_on))
        return is_on ? "true" : "false";
      break;
    case OptionType::integer:
      if (int number = std::stoi(value); ImGui::DragInt(
              id.c_str(), &number, std::max(0.1F, numbers.x / 100), static_cast<int>(option.min),
              static_cast<int>(option.max), "%d", ImGuiSliderFlags_AlwaysClamp))
        return std::to_string(number);
      break;
    case OptionType::number:
      if (number_field(id, numbers.x, static_cast<float>(option.min),
                       static_cast<float>(option.max)))
        return fmt::format("{}", numbers.x);
      break;
    case OptionType::color:
      if (ImGui::ColorEdit3(id.c_str(), &numbers.x, ImGuiColorEditFlags_DisplayHex))
        return fmt::format("{:.3f},{:.3f},{:.3f}", numbers.x, numbers.y, numbers.z);
      break;
    case OptionType::choice:
      if (size_t chosen = std::ranges::find(option.choices, value) - option.choices.begin();
          choice_field(id, chosen, option.choices))
        return std::string(option.choices[chosen]);
  }
  return std::nullopt;
}

void draw_presets(Options& options) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  const float width = (ImGui::GetContentRegionAvail().x + gap) / quality_names.size() - gap;
  for (size_t index = 0; index < quality_names.size(); ++index) {
    if (index > 0) ImGui::SameLine();
    const auto quality = static_cast<Quality>(index);
    const std::string name = as_title(quality_names.at(index));
    const Options chosen = with_quality(options, quality);
    ImGui::PushStyleColor(
        ImGuiCol_Button,
        ImGui::GetColorU32(chosen == options ? ImGuiCol_ButtonActive : ImGuiCol_Button));
    if (ImGui::Button(name.c_str(), {width, 0})) options = chosen;
    ImGui::PopStyleColor();
    mark(name);
  }
}

void draw_statistics(const LiveView& live) {
  const LiveFrame& frame = live.last_frame();
  const FrameStats& stats = frame.picture.stats;
  const std::vector<float>& times = live.frame_times();
  ImGui::PlotLines("##times", times.data(), static_cast<int>(times.size()), 0,
                   fmt::format("{:.1f} ms", frame.milliseconds).c_str(), 0, FLT_MAX,
                   {ImGui::GetContentRegionAvail().x, em(3.5F)});
  fact_row("Device", live.device_name());
  fact_row("Picture",
           fmt::format("{} × {}", frame.picture.image.width, frame.picture.image.height));
  fact_row("Samples", with_commas(stats.samples));
  fact_row("Objects", with_commas(stats.objects_visible) + " of " + with_commas(stats.objects));
  fact_row("Clusters", with_commas(stats.clusters_drawn));
  fact_row("Triangles", with_commas(stats.triangles_drawn));
  fact_row("Draw calls", with_commas(stats.draw_calls));
  fact_row("Memory", with_commas(stats.device_memory >> 20) + " MiB");
  if (!ImGui::TreeNodeEx("Passes",
                         ImGuiTreeNodeFlags_SpanAvailWidth | ImGuiTreeNodeFlags_NoTreePushOnOpen))
    return;
  for (const auto& [name, milliseconds] : stats.passes) {
    const glm::vec2 corner = from_gui(ImGui::GetCursorScreenPos());
    const float width = ImGui::GetContentRegionAvail().x;
    const glm::vec2 bar(width * std::min(milliseconds / frame.milliseconds, 1.0), em(1));
    ImGui::GetWindowDrawList()->AddRectFilled(to_gui(corner), to_gui(corner + bar),
                                              ImGui::GetColorU32(ImGuiCol_Header));
    text(name, color::dim);
    const std::string time = fmt::format("{:.2f} ms", milliseconds);
    ImGui::SameLine(width - ImGui::CalcTextSize(time.c_str()).x);
    text(time);
  }
}

}  // namespace

void RendererPanel::draw(Desk& desk) {
  Options& options = desk.session.look.options;
  draw_presets(options);
  if (ImGui::Button("Copy the render command", {-FLT_MIN, 0})) copy_render_command(desk);
  if (section("Statistics", true)) draw_statistics(desk.session.live);

  std::string_view group;
  bool is_open = false;
  for (const OptionInfo& option : option_table()) {
    const std::string_view own = option.name.substr(0, option.name.find('.'));
    if (std::exchange(group, own) != own) {
      is_open = section(as_title(group), false);
      if (is_open) draw_extras(desk, group);
    }
    if (!is_open) continue;
    ImGui::PushID(&option);
    if (const auto value = draw_option(option, get_option(options, option.name)))
      desk.session.notices.attempt([&] { set_option(options, option.name, *value); });
    mark(std::string(option.name));
    ImGui::PopID();
  }
}

/// What belongs with a group, and is no option.
void RendererPanel::draw_extras(Desk& desk, std::string_view group) {
  Look& look = desk.session.look;
  if (group == "tone") draw_tone_curve(desk);
  if (bool is_frozen = look.frozen_view.has_value(); group == "culling") {
    if (ImGui::Checkbox(
            row("Freeze", "Go on culling for this view, to look at the result from elsewhere")
                .c_str(),
            &is_frozen))
      look.frozen_view = is_frozen ? std::optional(desk.session.navigator.view()) : std::nullopt;
    mark("Freeze");
  }
  if (group != "environment") return;
  const bool has_file = !look.environment_file.empty();
  row("Panorama");
  const std::string name = has_file ? look.environment_file.filename().string() : "Built-in studio";
  if (ImGui::Button(shortened(name, ImGui::GetContentRegionAvail().x - em(3)).c_str(),
                    {has_file ? -em(2.3F) : -FLT_MIN, 0}))
    ask_for_environment(desk);
  if (has_file) ImGui::SameLine();
  if (has_file && icon_button(icon::close, "Back to the studio")) {
    look.environment = {};
    look.environment_file.clear();
  }
}

void RendererPanel::draw_tone_curve(Desk& desk) {
  constexpr int points = 96;
  const ToneMapping curve = desk.session.look.options.tone.mapping;
  const auto [found, is_new] = curves_.try_emplace(curve);
  std::vector<float>& values = found->second;
  if (is_new) {
    desk.session.live.ask(
        [&values, curve](Renderer& renderer, const Scene& /*scene*/) -> Jobs::Sequel {
          std::vector<float> greys(points + 1);
          for (int i = 0; i <= points; ++i)
            greys[i] = std::exp2(12.0F * static_cast<float>(i) / points - 8);
          return [&values, mapped = renderer.map_tones(curve, greys)] { values = mapped; };
        });
  }
  ImGui::PlotLines("##curve", values.data(), static_cast<int>(values.size()), 0, nullptr, 0, 1,
                   {ImGui::GetContentRegionAvail().x, em(6)});
  text("sRGB against light, from -8 to +4 stops", color::dim);
}

}  // namespace diorama::editor
