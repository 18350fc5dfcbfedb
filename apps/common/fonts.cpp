#include "fonts.hpp"

#include <fstream>
#include <sstream>

#include <dlfcn.h>
#include <fmt/core.h>
#include <fontconfig/fontconfig.h>
#include <utf8proc.h>

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

namespace diorama::cli {
namespace {

/// The best match, which need not have the letter.
std::shared_ptr<const Font> open_font_for(char32_t letter) {
  const std::optional<FontFile> found =
      find_font(fmt::format("sans-serif:outline=true:color=false:charset={:x}", uint32_t{letter}));
  if (!found) return nullptr;
  std::ostringstream contents;
  contents << std::ifstream(found->path, std::ios::binary).rdbuf();
  return Font::open(std::move(contents).str(), found->index);
}

}  // namespace

#define FONTCONFIG(function) reinterpret_cast<decltype(&(function))>(dlsym(library, #function))

std::optional<FontFile> find_font(const std::string& pattern) {
  static void* const library = dlopen("libfontconfig.so.1", RTLD_LAZY);
  if (library == nullptr) return std::nullopt;
  using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
  const Pattern wanted(FONTCONFIG(FcNameParse)(reinterpret_cast<const FcChar8*>(pattern.c_str())),
                       FONTCONFIG(FcPatternDestroy));
  if (!wanted) return std::nullopt;
  FONTCONFIG(FcConfigSubstitute)(nullptr, wanted.get(), FcMatchPattern);
  FONTCONFIG(FcDefaultSubstitute)(wanted.get());
  FcResult result{};
  const Pattern found(FONTCONFIG(FcFontMatch)(nullptr, wanted.get(), &result),
                      FONTCONFIG(FcPatternDestroy));
  FcChar8* file = nullptr;
  int index = 0;
  if (!found || FONTCONFIG(FcPatternGetString)(found.get(), FC_FILE, 0, &file) != FcResultMatch)
    return std::nullopt;
  FONTCONFIG(FcPatternGetInteger)(found.get(), FC_INDEX, 0, &index);
  // The upper half of the index names a variation.
  return FontFile{reinterpret_cast<const char*>(file), index & 0xFFFF};
}

#undef FONTCONFIG

std::shared_ptr<const Font> Font::open(std::string file, int index) {
  constexpr size_t header_size = 16;
  if (file.size() < header_size) return nullptr;
  const auto font = std::make_shared<Font>();
  font->file = std::move(file);
  font->index = index;
  font->info_ = std::make_shared<stbtt_fontinfo>();
  const auto* const bytes = reinterpret_cast<const unsigned char*>(font->file.data());
  const int offset = stbtt_GetFontOffsetForIndex(bytes, index);
  return offset >= 0 && stbtt_InitFont(font->info_.get(), bytes, offset) != 0 ? font : nullptr;
}

bool Font::has(char32_t letter) const {
  return stbtt_FindGlyphIndex(info_.get(), static_cast<int>(letter)) != 0;
}

Glyph Font::draw(char32_t letter, float size) const {
  const float scale = stbtt_ScaleForMappingEmToPixels(info_.get(), size);
  const int number = stbtt_FindGlyphIndex(info_.get(), static_cast<int>(letter));
  Glyph glyph;
  int advance = 0;
  stbtt_GetGlyphHMetrics(info_.get(), number, &advance, nullptr);
  glyph.advance = scale * static_cast<float>(advance);
  unsigned char* const pixels = stbtt_GetGlyphBitmap(
      info_.get(), scale, scale, number, &glyph.width, &glyph.height, &glyph.left, &glyph.top);
  if (pixels != nullptr) glyph.coverage.assign(pixels, pixels + glyph.width * glyph.height);
  stbtt_FreeBitmap(pixels, nullptr);
  return glyph;
}

float Font::line_height() const {
  return stbtt_ScaleForMappingEmToPixels(info_.get(), 1) /
         stbtt_ScaleForPixelHeight(info_.get(), 1);
}

const Font* installed_font_with(char32_t letter) {
  static std::vector<std::shared_ptr<const Font>> fonts;
  static std::u32string missing;
  for (const std::shared_ptr<const Font>& font : fonts) {
    if (font->has(letter)) return font.get();
  }
  if (missing.find(letter) != missing.npos) return nullptr;
  std::shared_ptr<const Font> font = open_font_for(letter);
  if (font && font->has(letter)) return fonts.emplace_back(std::move(font)).get();
  missing += letter;
  return nullptr;
}

std::u32string letters_of(std::string_view text) {
  std::u32string letters;
  while (!text.empty()) {
    utf8proc_int32_t letter = 0;
    const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const uint8_t*>(&text.front()),
                                                   std::ssize(text), &letter);
    if (size > 0) letters += static_cast<char32_t>(letter);
    text.remove_prefix(std::max<utf8proc_ssize_t>(size, 1));
  }
  return letters;
}

}  // namespace diorama::cli
