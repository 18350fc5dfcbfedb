#include "panels/widgets.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "diorama/srgb.hpp"

namespace diorama::editor {
namespace {

constexpr ImGuiWindowFlags fixed_window_look =
    ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove;
constexpr ImGuiWindowFlags fixed_window = fixed_window_look | ImGuiWindowFlags_NoFocusOnAppearing;

}  // namespace

void begin_panel(const char* name, const Area& area, ImGuiWindowFlags more, bool is_on_top) {
  ImGui::SetNextWindowPos(to_gui(area.corner));
  ImGui::SetNextWindowSize(to_gui(area.size));
  ImGui::Begin(name, nullptr,
               fixed_window | more | (is_on_top ? 0 : ImGuiWindowFlags_NoBringToFrontOnFocus));
}

void begin_floating(const char* name, glm::vec2 place, glm::vec2 anchor) {
  ImGui::SetNextWindowPos(to_gui(place), ImGuiCond_Always, to_gui(anchor));
  ImGui::SetNextWindowBgAlpha(0.92F);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.45F));
  ImGui::Begin(name, nullptr, fixed_window | ImGuiWindowFlags_AlwaysAutoResize);
  ImGui::PopStyleVar();
}

bool begin_dialog(const char* name, std::string_view title) {
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.5F));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(1), em(0.9F)});
  const bool is_open =
      ImGui::BeginPopupModal(name, nullptr, fixed_window_look | ImGuiWindowFlags_AlwaysAutoResize);
  ImGui::PopStyleVar(2);
  if (!is_open) return false;
  heading(title);
  ImGui::Spacing();
  return true;
}

bool cancel_button(const char* label) {
  const bool is_pressed = ImGui::Button(label, {em(5), 0});
  mark(label);
#if IMGUI_VERSION_NUM >= 18900
  return is_pressed || ImGui::IsKeyPressed(ImGuiKey_Escape);
#else
  return is_pressed || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape));
#endif
}

std::map<std::string, glm::vec2>& landmarks() {
  static std::map<std::string, glm::vec2> places;
  return places;
}

void mark(const std::string& name) {
  landmarks()[name] =
      (from_gui(ImGui::GetItemRectMin()) + from_gui(ImGui::GetItemRectMax())) / 2.0F;
}

void text(std::string_view words, ImU32 tint) {
  need_letters(words);
  ImGui::PushStyleColor(ImGuiCol_Text, tint);
  ImGui::TextUnformatted(std::string(words).c_str());
  ImGui::PopStyleColor();
}

void wrapped_text(std::string_view words, ImU32 tint, float edge) {
  ImGui::PushTextWrapPos(edge);
  text(words, tint);
  ImGui::PopTextWrapPos();
}

void tooltip(std::string_view words) {
  if (words.empty() || !ImGui::IsItemHovered() || ImGui::IsAnyItemActive()) return;
  ImGui::BeginTooltip();
  wrapped_text(words, color::text, em(24));
  ImGui::EndTooltip();
}

void heading(std::string_view words) {
  ImGui::PushFont(bold_font());
  text(words);
  ImGui::PopFont();
}

bool section(const std::string& title, bool starts_open) {
  ImGui::PushStyleColor(ImGuiCol_Header, IM_COL32(255, 255, 255, 9));
  ImGui::PushFont(bold_font());
  const bool is_open =
      ImGui::CollapsingHeader(title.c_str(), starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
  ImGui::PopFont();
  ImGui::PopStyleColor();
  mark(title);
  return is_open;
}

bool icon_button(const char* symbol, std::string_view tip, bool is_on) {
  ImGui::PushStyleColor(ImGuiCol_Button, is_on ? ImGui::GetColorU32(ImGuiCol_Header) : 0);
  ImGui::PushStyleColor(ImGuiCol_Text, is_on ? color::accent : color::text);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  const bool is_pressed = ImGui::Button(symbol, {1.15F * ImGui::GetFrameHeight(), 0});
  ImGui::PopStyleVar();
  ImGui::PopStyleColor(2);
  mark(std::string(tip.substr(0, tip.find(" ("))));
  tooltip(tip);
  return is_pressed;
}

bool list_item(std::string_view words, bool is_selected) {
  const ImVec2 place = ImGui::GetCursorScreenPos();
  ImGui::PushID(static_cast<int>(ImGui::GetCursorPosY()));
  const std::string label(words);
  need_letters(words);
  const float width =
      std::max(ImGui::CalcTextSize(label.c_str()).x, ImGui::GetContentRegionAvail().x);
  const bool is_pressed =
      ImGui::Selectable("", is_selected, ImGuiSelectableFlags_AllowDoubleClick, {width, 0});
  ImGui::PopID();
  ImGui::GetWindowDrawList()->AddText(place, color::text, label.c_str());
  return is_pressed;
}

std::string row(std::string_view label, std::string_view tip) {
  const float column = ImGui::GetCursorPosX() + 0.4F * ImGui::GetContentRegionAvail().x;
  ImGui::AlignTextToFramePadding();
  text(label, color::dim);
  tooltip(tip);
  ImGui::SameLine();
  ImGui::SetCursorPosX(std::max(column, ImGui::GetCursorPosX()));
  ImGui::SetNextItemWidth(-FLT_MIN);
  return "##" + std::string(label);
}

void fact_row(std::string_view label, std::string_view value) {
  const float column = ImGui::GetCursorPosX() + 0.4F * ImGui::GetContentRegionAvail().x;
  text(label, color::dim);
  ImGui::SameLine(column);
  wrapped_text(value);
}

bool flag_row(std::string_view label, bool& value) {
  return ImGui::Checkbox(row(label).c_str(), &value);
}

bool number_field(const std::string& id, float& value, float least, float most) {
  constexpr ImGuiSliderFlags flags =
      ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat;
  const float speed = most - least <= 720
                          ? std::min((most - least) / 200,
                                     std::max(0.02F, std::abs(value) / 50) + (most - least) / 1000)
                          : std::max(std::abs(value), 0.5F) / 100;
  const bool has_changed = ImGui::DragFloat(id.c_str(), &value, speed, least, most, "%.4g", flags);
  if (most - least <= 1) {
    const glm::vec2 low = from_gui(ImGui::GetItemRectMin());
    const glm::vec2 high = from_gui(ImGui::GetItemRectMax());
    const float share = std::clamp((value - least) / (most - least), 0.0F, 1.0F);
    ImGui::GetWindowDrawList()->AddRectFilled(to_gui(low), {glm::mix(low.x, high.x, share), high.y},
                                              IM_COL32(240, 160, 70, 45),
                                              ImGui::GetStyle().FrameRounding);
  }
  return has_changed;
}

bool number_row(std::string_view label, float& value, float least, float most) {
  const bool has_changed = number_field(row(label), value, least, most);
  mark(std::string(label));
  return has_changed;
}

bool color_row(std::string_view label, std::span<float> linear) {
  std::array<float, 3> shown{};
  std::ranges::transform(linear.first(3), shown.begin(), linear_to_srgb);
  const bool has_changed =
      ImGui::ColorEdit3(row(label).c_str(), shown.data(), ImGuiColorEditFlags_DisplayHex);
  mark(std::string(label));
  if (has_changed)
    std::ranges::transform(shown, linear.begin(), [](float x) { return srgb_to_linear(x); });
  return has_changed;
}

bool begin_list(const std::string& id, const std::string& shown) {
  need_letters(shown);
  return ImGui::BeginCombo(id.c_str(), shown.c_str(), ImGuiComboFlags_HeightLarge);
}

bool text_field(const std::string& id, const std::string& hint, std::string& value,
                ImGuiInputTextFlags flags) {
  need_letters(hint + value);
  return ImGui::InputTextWithHint(id.c_str(), hint.c_str(), &value,
                                  flags | ImGuiInputTextFlags_AutoSelectAll);
}

bool choice_field(const std::string& id, size_t& chosen,
                  std::span<const std::string_view> choices) {
  const std::string shown = chosen < choices.size() ? as_title(choices[chosen]) : "Custom";
  if (!begin_list(id, shown)) return false;
  const size_t before = chosen;
  for (size_t i = 0; i < choices.size(); ++i) {
    if (list_item(as_title(choices[i]), i == before)) chosen = i;
  }
  ImGui::EndCombo();
  return chosen != before;
}

bool choice_row(std::string_view label, size_t& chosen, std::span<const std::string_view> choices) {
  return choice_field(row(label), chosen, choices);
}

bool vector_row(std::string_view label, glm::dvec3& value, float speed) {
  const float column = ImGui::GetCursorPosX() + em(4);
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  ImGui::AlignTextToFramePadding();
  text(label, color::dim);
  ImGui::SameLine(column);
  const float width = (ImGui::GetContentRegionAvail().x - 2 * gap) / 3;
  glm::dvec3 edited = value + 0.0;
  bool has_changed = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis > 0) ImGui::SameLine(0, gap);
    const std::string name = std::string(label) + " " + "XYZ"[axis];
    ImGui::SetNextItemWidth(width);
    const double size = std::abs(edited[axis]);
    const char* format = size < 1e3 ? "%.3f" : (size < 1e4 ? "%.2f" : "%.0f");
    has_changed |=
        ImGui::DragScalar(("##" + name).c_str(), ImGuiDataType_Double, &edited[axis], speed,
                          nullptr, nullptr, format, ImGuiSliderFlags_NoRoundToFormat);
    mark(name);
    const glm::vec2 corner = from_gui(ImGui::GetItemRectMin()) + glm::vec2(0, em(0.3F));
    ImGui::GetWindowDrawList()->AddRectFilled(
        to_gui(corner), to_gui(corner + glm::vec2(em(0.13F), em(0.9F))), color::axes[axis]);
  }
  has_changed = has_changed && glm::length(edited) < 1e30;
  if (has_changed) value = edited;
  return has_changed;
}

std::string as_title(std::string_view name) {
  for (const char* known : {"ACES", "AgX", "CPU", "GPU", "LOD", "MSAA"}) {
    const auto is_same = [](char a, char b) { return a == (b | 32); };
    if (std::ranges::equal(name, std::string_view(known), is_same)) return known;
  }
  std::string title(name);
  std::ranges::replace(title, '_', ' ');
  if (!title.empty() && title[0] >= 'a' && title[0] <= 'z') title[0] += 'A' - 'a';
  return title;
}

std::string shortened(const std::string& words, float width) {
  constexpr size_t most_kept = 120;
  need_letters(words);
  if (ImGui::CalcTextSize(words.c_str()).x <= width) return words;
  const auto at_letter = [&](size_t place) {
    while ((words[place] & 0xC0) == 0x80) ++place;  // A continuation byte of UTF-8.
    return place;
  };
  for (size_t kept = std::min(words.size(), most_kept); kept > 0; --kept) {
    std::string shorter = words.substr(0, at_letter(kept / 4)) + "…" +
                          words.substr(at_letter(words.size() - kept + kept / 4));
    if (ImGui::CalcTextSize(shorter.c_str()).x <= width) return shorter;
  }
  return "…";
}

}  // namespace diorama::editor
