#pragma once

#include <imgui.h>

namespace diorama::editor {

namespace color {
inline constexpr ImU32 text = IM_COL32(222, 225, 230, 255);
inline constexpr ImU32 dim = IM_COL32(140, 146, 156, 255);
inline constexpr ImU32 accent = IM_COL32(240, 160, 70, 255);
inline constexpr ImU32 error = IM_COL32(245, 115, 105, 255);
inline constexpr ImU32 panel = IM_COL32(33, 35, 40, 255);
inline constexpr ImU32 bar = IM_COL32(25, 27, 31, 255);
inline constexpr ImU32 field = IM_COL32(48, 51, 58, 255);
inline constexpr ImU32 axes[] = {IM_COL32(235, 85, 90, 255), IM_COL32(125, 200, 85, 255),
                                 IM_COL32(80, 145, 245, 255)};
}  // namespace color

/// Characters of Font Awesome 4.
namespace icon {
inline constexpr const char* camera = "\uf03d";
inline constexpr const char* close = "\uf00d";
inline constexpr const char* closed = "\uf0da";
inline constexpr const char* file = "\uf016";
inline constexpr const char* flip = "\uf0ec";
inline constexpr const char* folder = "\uf07b";
inline constexpr const char* frame = "\uf05b";
inline constexpr const char* grid = "\uf00a";
inline constexpr const char* group = "\uf10c";
inline constexpr const char* hidden = "\uf070";
inline constexpr const char* isolate = "\uf066";
inline constexpr const char* light = "\uf0eb";
inline constexpr const char* loop = "\uf079";
inline constexpr const char* measure = "\uf07e";
inline constexpr const char* mesh = "\uf1b2";
inline constexpr const char* move = "\uf047";
inline constexpr const char* next = "\uf051";
inline constexpr const char* open = "\uf0d7";
inline constexpr const char* pause = "\uf04c";
inline constexpr const char* play = "\uf04b";
inline constexpr const char* previous = "\uf048";
inline constexpr const char* rotate = "\uf01e";
inline constexpr const char* scale = "\uf065";
inline constexpr const char* section = "\uf0c4";
inline constexpr const char* select = "\uf245";
inline constexpr const char* shown = "\uf06e";
inline constexpr const char* snap = "\uf076";
inline constexpr const char* sprite = "\uf0d0";
inline constexpr const char* up = "\uf062";
inline constexpr const char* warning = "\uf071";
inline constexpr const char* world = "\uf0ac";
}  // namespace icon

/// Sets the style for `scale` pixels a point.
void apply_theme(float scale);

/// A length in the height of the text, which follows the screen's density.
inline float em(float count) { return count * ImGui::GetFontSize(); }

}  // namespace diorama::editor
