#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct stbtt_fontinfo;  // NOLINT(readability-identifier-naming): it is stb's.

namespace diorama::cli {

/// One letter's coverage, in rows.
struct Glyph {
  int left = 0;  ///< Of its first pixel, from the pen on the baseline; so is `top`.
  int top = 0;
  int width = 0;
  int height = 0;
  float advance = 0.0F;
  std::vector<unsigned char> coverage;
};

/// A TrueType or OpenType font.
class Font {
 public:
  /// Null if `file` holds no font with outlines at that `index`.
  static std::shared_ptr<const Font> open(std::string file, int index = 0);

  bool has(char32_t letter) const;
  /// `size` is that of an em, in pixels.
  Glyph draw(char32_t letter, float size) const;
  /// From its descenders to its ascenders, in ems.
  float line_height() const;

  std::string file;
  int index = 0;

 private:
  std::shared_ptr<stbtt_fontinfo> info_;
};

struct FontFile {
  std::filesystem::path path;
  int index = 0;  ///< Within a collection.
};

/// The installed font that best suits a fontconfig pattern. Fontconfig is opened at run time, since
/// a server may lack it.
std::optional<FontFile> find_font(const std::string& pattern);

/// An installed font that has the letter, or null. They last, and are for one thread.
const Font* installed_font_with(char32_t letter);

/// Bytes that are not UTF-8 are skipped.
std::u32string letters_of(std::string_view text);

}  // namespace diorama::cli
