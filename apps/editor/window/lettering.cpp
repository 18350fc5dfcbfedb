#include "window/lettering.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "fonts.hpp"

namespace diorama::editor {
namespace {

struct BorrowedLetters {
  /// For each font, pairs of a first and a last letter, and then a 0.
  using Ranges = std::map<const cli::Font*, std::vector<ImWchar>>;

  std::set<char32_t> asked;
  Ranges wanted;
  Ranges loaded;  // The atlas points into these.
};

BorrowedLetters& borrowed() {
  static BorrowedLetters letters;
  return letters;
}

/// The match for a fontconfig pattern if Dear ImGui can read it, or else an empty string.
std::string readable_font(const char* pattern) {
  const std::filesystem::path path = cli::find_font(pattern).value_or(cli::FontFile()).path;
  return path.extension() == ".ttf" || path.extension() == ".otf" ? path : "";
}

void add_borrowed_letters(float size) {
  constexpr float own_line_height = 1.21F;  // Inter's, in ems. Dear ImGui sizes a font by its line.
  for (const auto& [font, ranges] : borrowed().loaded) {
    ImFontConfig config;
    config.MergeMode = true;
    config.FontDataOwnedByAtlas = false;
    config.FontNo = font->index;
    config.OversampleH = 2;
    // It only reads the bytes.
    ImGui::GetIO().Fonts->AddFontFromMemoryTTF(
        const_cast<char*>(font->file.data()), static_cast<int>(font->file.size()),
        size / own_line_height * font->line_height(), &config, ranges.data());
  }
}

void add_font(const char* name, float size) {
  static constexpr ImWchar letters[] = {0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2026, 0};
  static constexpr ImWchar icons[] = {0xF000, 0xF2FF, 0};
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = size;
  config.OversampleH = 2;
  config.RasterizerMultiply = 1.1F;
  const std::string file = readable_font(name);
  file.empty() ? atlas.AddFontDefault(&config)
               : atlas.AddFontFromFileTTF(file.c_str(), size, &config, letters);
  config.MergeMode = true;
  config.OversampleH = 1;
  config.PixelSnapH = true;
  config.GlyphMinAdvanceX = size;
  const std::string symbols = readable_font("FontAwesome");
  if (!symbols.empty())
    atlas.AddFontFromFileTTF(symbols.c_str(), std::round(0.85F * size), &config, icons);
  add_borrowed_letters(size);
}

}  // namespace

void need_letters(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return;
  for (const char32_t letter : cli::letters_of(text)) need_letter(letter);
}

void need_letter(char32_t letter) {
  if (letter < 0xA0 || letter > IM_UNICODE_CODEPOINT_MAX) return;
  const auto narrow = static_cast<ImWchar>(letter);
  if (ImGui::GetIO().Fonts->Fonts[0]->FindGlyphNoFallback(narrow) != nullptr ||
      !borrowed().asked.insert(letter).second)
    return;
  const cli::Font* const font = cli::installed_font_with(letter);
  if (font == nullptr) return;
  std::vector<ImWchar>& ranges = borrowed().wanted.try_emplace(font, 1, ImWchar{0}).first->second;
  ranges.insert(ranges.end() - 1, 2, narrow);
}

bool has_letters_to_load() { return borrowed().wanted != borrowed().loaded; }

void load_fonts(float scale) {
  ImGui::GetIO().Fonts->Clear();
  borrowed().loaded = borrowed().wanted;
  add_font("Inter,sans-serif", std::round(16 * scale));
  add_font("Inter,sans-serif:semibold", std::round(16 * scale));
}

ImFont* bold_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

}  // namespace diorama::editor
