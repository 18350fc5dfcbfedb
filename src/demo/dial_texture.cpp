#include <algorithm>
#include <string_view>
#include <vector>

#include "demo/paint.hpp"
#include "demo/shapes.hpp"
#include "demo/textures.hpp"

namespace diorama::demo {
namespace {

constexpr uint32_t side = 1024;
constexpr float sky_radius = 0.78F;

/// The point `radius` from the dial's centre, `turns` clockwise from the top. The edge is at 1.
glm::vec2 on_dial(float radius, float turns) {
  return radius * glm::vec2(std::sin(2 * pi * turns), -std::cos(2 * pi * turns));
}

/// How deeply each texel is cut, from 0 to 1.
class Engraving {
 public:
  float depth_at(uint32_t x, uint32_t y) const {
    return static_cast<float>(depths_[y * side + x]) / 255;
  }

  /// `width` is in texels.
  void line(glm::vec2 from, glm::vec2 to, float width) {
    from = (from + 1.0F) * (side / 2.0F) - 0.5F;
    to = (to + 1.0F) * (side / 2.0F) - 0.5F;
    const glm::vec2 along = to - from;
    const float reach = width / 2 + 0.5F;
    const glm::ivec2 low = glm::max(glm::ivec2(glm::min(from, to) - reach) + 1, 0);
    const glm::ivec2 high = glm::min(glm::ivec2(glm::max(from, to) + reach), int{side} - 1);
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        const glm::vec2 offset = glm::vec2(x, y) - from;
        const float t = glm::dot(offset, along) / std::max(glm::dot(along, along), 1e-6F);
        const float distance = glm::length(offset - along * std::clamp(t, 0.0F, 1.0F));
        const auto depth = static_cast<uint8_t>(255 * std::clamp(reach - distance, 0.0F, 1.0F));
        depths_[y * side + x] = std::max(depths_[y * side + x], depth);
      }
    }
  }

  void dot(const glm::vec2& center, float width) { line(center, center, width); }

  void circle(float radius, float width) {
    constexpr float step = 1.0F / 256;
    for (int i = 0; i < 256; ++i) {
      const float turns = static_cast<float>(i) * step;
      line(on_dial(radius, turns), on_dial(radius, turns + step), width);
    }
  }

 private:
  std::vector<uint8_t> depths_ = std::vector<uint8_t>(size_t{side} * side);
};

/// Writes a Roman numeral to be read from outside the dial.
void engrave_numeral(Engraving& engraving, std::string_view numeral, float turns) {
  constexpr float top = 0.812F;
  constexpr float foot = 0.9F;
  constexpr float thick = 8.0F;
  constexpr float thin = 3.5F;
  const auto width_of = [](char letter) { return letter == 'I' ? 0.0056F : 0.012F; };
  const auto stroke = [&](float top_turns, float foot_turns, float width) {
    engraving.line(on_dial(top, top_turns), on_dial(foot, foot_turns), width);
  };
  float left = turns;
  for (const char letter : numeral) left += width_of(letter) / 2;
  for (const char letter : numeral) {
    const float right = left - width_of(letter);
    const float middle = (left + right) / 2;
    const float half = letter == 'I' ? 0.0F : 0.0038F;
    const float spread = letter == 'X' ? half : 0.0F;
    stroke(middle + half, middle - spread, thick);
    stroke(middle - half, middle + spread, thin);
    for (const float serif : {top, foot}) {
      engraving.line(on_dial(serif, left), on_dial(serif, right), thin);
    }
    left = right;
  }
}

void engrave_calendar(Engraving& engraving) {
  constexpr std::array months = {"I",   "II",   "III", "IV", "V",  "VI",
                                 "VII", "VIII", "IX",  "X",  "XI", "XII"};
  constexpr int ticks_per_month = 15;
  constexpr float tick = 1.0F / (months.size() * ticks_per_month);
  for (const float radius : {0.785F, 0.922F, 0.985F}) engraving.circle(radius, 3.5F);
  for (int i = 0; i < 12 * ticks_per_month; ++i) {
    const float turns = static_cast<float>(i) * tick;
    const bool starts_month = i % ticks_per_month == 0;
    engraving.line(on_dial(starts_month ? 0.785F : 0.922F, turns),
                   on_dial(i % 5 == 0 ? 0.985F : 0.958F, turns), 3.5F);
    if (starts_month) engrave_numeral(engraving, months[i / ticks_per_month], turns + 1.0F / 24);
  }
}

void engrave_star_chart(Engraving& engraving) {
  uint32_t seed = 0;
  const auto random = [&] { return scatter(++seed); };
  for (const float radius : {0.26F, 0.5F, 0.76F}) engraving.circle(radius, 1.6F);
  for (int house = 0; house < 12; ++house) {
    const float start = static_cast<float>(house) / 12;
    engraving.line(on_dial(0.26F, start), on_dial(0.76F, start), 1.2F);
    glm::vec2 previous(0.0F);
    for (int star = 0; star < 5; ++star) {
      const float turns = start + (static_cast<float>(star) + 1.0F + 0.5F * random()) / 72;
      const glm::vec2 place = on_dial(0.635F + 0.085F * random(), turns);
      engraving.dot(place, 8.0F + 2.5F * random());
      if (star > 0) engraving.line(previous, place, 1.5F);
      previous = place;
    }
  }
  for (int star = 0; star < 420; ++star) {
    const float radius = 0.75F * std::sqrt(std::abs(random()));
    const glm::vec2 place = on_dial(radius, random());
    engraving.dot(place, 2.2F + random());
  }
}

}  // namespace

SurfaceMaps paint_dial() {
  Engraving engraving;
  engrave_calendar(engraving);
  engrave_star_chart(engraving);

  const auto radius_at = [](uint32_t x, uint32_t y) {
    return glm::length((glm::vec2(x, y) + 0.5F) * (2.0F / side) - 1.0F);
  };
  // Cuts are gilded in the blue sky, and filled with black wax in the ivory ring.
  const auto color_at = [&](uint32_t x, uint32_t y) {
    const float cut = engraving.depth_at(x, y);
    return radius_at(x, y) < sky_radius ? glm::mix(rgb(0x081A48), rgb(0xF6D488), cut)
                                        : glm::mix(rgb(0xE4D8B8), rgb(0x140E08), cut);
  };
  const auto finish_at = [&](uint32_t x, uint32_t y) {
    const float cut = engraving.depth_at(x, y);
    const float radius = radius_at(x, y);
    const float open_sky = std::min(0.3F + radius, 1.0F);
    return radius < sky_radius ? glm::vec4(open_sky, 0.14F + 0.25F * cut, cut, 1.0F)
                               : glm::vec4(open_sky, 0.35F + 0.4F * cut, 0.0F, 1.0F);
  };
  return {.color = paint_pixels(side, side, color_at),
          .occlusion_roughness_metallic = paint_pixels(side, side, finish_at)};
}

}  // namespace diorama::demo
