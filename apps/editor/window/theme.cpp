#include "window/theme.hpp"

#include <initializer_list>

namespace diorama::editor {
namespace {

void set_colors(ImGuiStyle& style) {
  const auto set = [&](ImU32 color, std::initializer_list<ImGuiCol> uses) {
    for (const ImGuiCol use : uses) style.Colors[use] = ImGui::ColorConvertU32ToFloat4(color);
  };
  set(color::text, {ImGuiCol_Text});
  set(color::dim, {ImGuiCol_TextDisabled});
  set(color::panel, {ImGuiCol_WindowBg, ImGuiCol_Tab});
  set(color::bar, {ImGuiCol_MenuBarBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
  set(IM_COL32(39, 42, 48, 255), {ImGuiCol_PopupBg});
  set(color::field, {ImGuiCol_FrameBg, ImGuiCol_Separator});
  set(IM_COL32(58, 62, 71, 255), {ImGuiCol_Button, ImGuiCol_FrameBgHovered, ImGuiCol_Border,
                                  ImGuiCol_TabActive, ImGuiCol_ScrollbarGrab});
  set(IM_COL32(74, 79, 90, 255), {ImGuiCol_ButtonHovered, ImGuiCol_FrameBgActive,
                                  ImGuiCol_TabHovered, ImGuiCol_ScrollbarGrabHovered});
  set(IM_COL32(255, 255, 255, 18), {ImGuiCol_HeaderHovered});
  set(IM_COL32(240, 160, 70, 60),
      {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg});
  set(IM_COL32(150, 104, 56, 255), {ImGuiCol_ButtonActive, ImGuiCol_SliderGrab});
  set(color::accent,
      {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotLines, ImGuiCol_PlotHistogram,
       ImGuiCol_DragDropTarget, ImGuiCol_SeparatorHovered, ImGuiCol_SeparatorActive});
  set(IM_COL32(0, 0, 0, 110), {ImGuiCol_ModalWindowDimBg});
  set(0, {ImGuiCol_ScrollbarBg, ImGuiCol_ResizeGrip});
}

}  // namespace

void apply_theme(float scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  set_colors(style);
  style.WindowPadding = {10, 8};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {8, 5};
  style.WindowBorderSize = 0;
  style.WindowMinSize = {8, 8};
  style.FrameRounding = style.TabRounding = style.GrabRounding = 4;
  style.PopupRounding = style.ScrollbarRounding = 6;
  style.ScrollbarSize = 11;
  style.GrabMinSize = 6;
  style.ScaleAllSizes(scale);
}

}  // namespace diorama::editor
