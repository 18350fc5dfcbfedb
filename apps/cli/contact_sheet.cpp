#include "contact_sheet.hpp"

#include <cmath>

#include <fmt/core.h>
#include <glm/gtc/type_precision.hpp>

#include "counts.hpp"
#include "fonts.hpp"
#include "gallery.hpp"

#ifdef DIORAMA_CAPTION_FONT
asm(".pushsection .rodata\n"
    "diorama_font_start: .incbin \"" DIORAMA_CAPTION_FONT
    "\"\n"
    "diorama_font_end:\n"
    ".popsection");
#else
asm("diorama_font_start:\ndiorama_font_end:");
#endif
extern "C" [[gnu::visibility("hidden")]] const char diorama_font_start[], diorama_font_end[];

namespace diorama::cli {
namespace {

constexpr glm::vec3 paper(25, 27, 31);
constexpr glm::vec3 blank_cell(36, 39, 45);
constexpr glm::vec3 bright_ink(222, 225, 230);
constexpr glm::vec3 dim_ink(150, 156, 166);
constexpr glm::vec3 warning_ink(240, 160, 70);
constexpr glm::vec3 error_ink(245, 115, 105);

class Sheet {
 public:
  Sheet(glm::uvec2 size, float em)
      : size_(size), em_(em), pixels_(size_t{size.x} * size.y, glm::u8vec4(paper, 255)) {}

  /// Without a picture, it only marks the cell.
  void paste(glm::ivec2 corner, glm::ivec2 cell, const Image& picture) {
    const auto* const source = reinterpret_cast<const glm::u8vec4*>(picture.pixels.data());
    for (int i = 0; i < cell.x * cell.y; ++i) {
      const glm::vec4 own = source != nullptr ? source[i] : glm::u8vec4(0);
      paint(corner + glm::ivec2(i % cell.x, i / cell.x),
            glm::mix(blank_cell, glm::vec3(own), own.a / 255), 1);
    }
  }

  /// On one line. Names often differ only at their ends, so one that is too long loses its middle.
  void write(glm::vec2 pen, const std::string& text, const glm::vec3& ink, float width) {
    std::vector<Glyph> glyphs = shape(text);
    const std::vector<Glyph> dots = shape("…");
    if (width_of(glyphs) > width) {
      while (!glyphs.empty() && width_of(glyphs) + width_of(dots) > width)
        glyphs.erase(glyphs.begin() + std::ssize(glyphs) / 2);
      glyphs.insert(glyphs.begin() + std::ssize(glyphs) / 2, dots.begin(), dots.end());
    }
    for (const Glyph& glyph : glyphs) stamp(pen, glyph, ink);
  }

  /// Breaks lines between words, within a box.
  void write_wrapped(glm::vec2 corner, glm::vec2 room, const std::string& text,
                     const glm::vec3& ink) {
    glm::vec2 pen = corner + glm::vec2(0, em_);
    for (size_t first = 0, end = 0; first < text.size(); first = end) {
      end = std::min(text.find(' ', first), text.size() - 1) + 1;
      const std::string word = text.substr(first, end - first);
      const float width = width_of(shape(word));
      if (pen.x > corner.x && pen.x + width > corner.x + room.x)
        pen = {corner.x, pen.y + 1.4F * em_};
      if (pen.y > corner.y + room.y) return;
      write(pen, word, ink, room.x);
      pen.x += width;
    }
  }

  Image image() && {
    const SharedArray<glm::u8vec4> pixels(std::move(pixels_));
    return {size_.x, size_.y, PixelFormat::rgba8, {pixels.owner(), std::as_bytes(pixels.span())}};
  }

 private:
  static float width_of(std::span<const Glyph> glyphs) {
    float width = 0;
    for (const Glyph& glyph : glyphs) width += glyph.advance;
    return width;
  }

  std::vector<Glyph> shape(const std::string& text) const {
    constexpr size_t most_letters = 1024;
    std::vector<Glyph> glyphs;
    for (const char32_t letter : letters_of(printable(text)).substr(0, most_letters)) {
      const Font* font =
          own_font_ && own_font_->has(letter) ? own_font_.get() : installed_font_with(letter);
      if (font == nullptr) font = own_font_.get();  // It draws a box.
      if (font != nullptr) glyphs.push_back(font->draw(letter, em_));
    }
    return glyphs;
  }

  void stamp(glm::vec2& pen, const Glyph& glyph, const glm::vec3& ink) {
    const glm::ivec2 corner = glm::ivec2(glm::round(pen)) + glm::ivec2(glyph.left, glyph.top);
    for (int i = 0; i < std::ssize(glyph.coverage); ++i)
      paint(corner + glm::ivec2(i % glyph.width, i / glyph.width), ink,
            static_cast<float>(glyph.coverage[i]) / 255);
    pen.x += glyph.advance;
  }

  void paint(glm::uvec2 place, const glm::vec3& color, float share) {
    if (place.x >= size_.x || place.y >= size_.y) return;
    glm::u8vec4& pixel = pixels_[size_t{place.y} * size_.x + place.x];
    pixel = {glm::mix(glm::vec3(pixel), color, share) + 0.5F, 255};
  }

  glm::uvec2 size_;
  float em_;
  std::vector<glm::u8vec4> pixels_;
  std::shared_ptr<const Font> own_font_ =
      Font::open({&diorama_font_start[0], &diorama_font_end[0]});
};

/// Without the model's path, which the caption has.
std::string cause_of(const ModelResult& result) {
  const std::string error = result.line.at("error");
  const size_t name = error.find(result.name + ": ");
  return name == std::string::npos ? error : error.substr(name + result.name.size() + 2);
}

}  // namespace

Image draw_contact_sheet(std::span<const ModelResult> results, glm::uvec2 cell, uint32_t columns) {
  const float em = std::max(std::round(static_cast<float>(cell.x) / 18), 11.0F);
  const auto gap = static_cast<uint32_t>(0.75F * em);
  const glm::uvec2 stride = cell + glm::uvec2(gap, gap + static_cast<uint32_t>(3 * em));
  const auto rows = static_cast<uint32_t>((results.size() + columns - 1) / columns);
  Sheet sheet(stride * glm::uvec2(columns, rows) + gap, em);
  for (uint32_t i = 0; i < results.size(); ++i) {
    const ModelResult& result = results[i];
    const glm::vec2 corner = stride * glm::uvec2(i % columns, i / columns) + gap;
    const glm::vec2 size = cell;
    sheet.paste(corner, cell, result.has_failed() ? Image() : read_image(result.picture));
    if (result.has_failed())
      sheet.write_wrapped(corner + em, size - 2 * em, cause_of(result), error_ink);
    sheet.write(corner + glm::vec2(0, size.y + 1.3F * em), result.name, bright_ink, size.x);
    const size_t warnings = result.line.value("warnings", Json()).size();
    std::string facts = counts_text(result, {"triangles", "points", "splats"});
    if (warnings > 0) facts += (facts.empty() ? "" : ", ") + counted(warnings, "warnings");
    sheet.write(corner + glm::vec2(0, size.y + 2.6F * em), facts,
                warnings > 0 ? warning_ink : dim_ink, size.x);
  }
  return std::move(sheet).image();
}

}  // namespace diorama::cli
