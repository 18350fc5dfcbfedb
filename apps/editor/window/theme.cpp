#include "window/theme.hpp"

#include <cmath>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>

#include <fontconfig/fontconfig.h>

namespace diorama::editor {
namespace {

/// The file of the installed font that best suits a fontconfig pattern, or an empty string.
std::string find_font(const char* name) {
  using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
  const Pattern wanted(FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  const Pattern found(FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy);
  FcChar8* file = nullptr;
  if (!found || FcPatternGetString(found.get(), FC_FILE, 0, &file) != FcResultMatch) return "";
  const std::filesystem::path path = reinterpret_cast<const char*>(file);
  return path.extension() == ".ttf" || path.extension() == ".otf" ? path : "";
}

void add_font(const char* name, float size) {
  static constexpr ImWchar letters[] = {0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2026, 0};
  static constexpr ImWchar icons[] = {0xF000, 0xF2FF, 0};
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = size;
  config.OversampleH = 2;
  config.RasterizerMultiply = 1.1F;
  const std::string file = find_font(name);
  file.empty() ? atlas.AddFontDefault(&config)
               : atlas.AddFontFromFileTTF(file.c_str(), size, &config, letters);
  config.MergeMode = true;
  config.OversampleH = 1;
  config.PixelSnapH = true;
  config.GlyphMinAdvanceX = size;
  const std::string symbols = find_font("FontAwesome");
  if (!symbols.empty())
    atlas.AddFontFromFileTTF(symbols.c_str(), std::round(0.85F * size), &config, icons);
}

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

  ImGui::GetIO().Fonts->Clear();
  add_font("Inter,sans-serif", std::round(16 * scale));
  add_font("Inter,sans-serif:semibold", std::round(16 * scale));
}

ImFont* bold_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

}  // namespace diorama::editor
