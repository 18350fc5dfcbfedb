#include "native/passes/blur.hpp"

namespace diorama::render::native {
namespace {

/// The mean of four bilinear samples around the middle of a texel of a plane of another `size`.
/// They lie `reach` of those texels from it each way.
glm::vec4 mean_around(const LightPlane& source, glm::uvec2 size, glm::uvec2 texel, float reach) {
  const glm::vec2 scale = glm::vec2(source.size()) / glm::vec2(size);
  const glm::vec2 middle = glm::vec2(texel) + 0.5F;
  const auto at = [&](float x, float y) {
    return source.sample((middle + glm::vec2(x, y) * reach) * scale);
  };
  return 0.25F * (at(-1, -1) + at(1, -1) + at(-1, 1) + at(1, 1));
}

/// Where a side halves exactly, the samples' weights are 1, 3, 3 and 1 along each axis.
void halve_even_row(const LightPlane& image, int y, glm::vec4* out) {
  const int last = static_cast<int>(image.size().x) - 1;
  const std::array rows{&image.at(0, 2 * y - 1), &image.at(0, 2 * y), &image.at(0, 2 * y + 1),
                        &image.at(0, 2 * y + 2)};
  const auto column = [&](int x) {
    return rows[0][x] + rows[3][x] + 3.0F * (rows[1][x] + rows[2][x]);
  };
  glm::vec4 before = column(0);
  glm::vec4 first = before;
  for (int x = 0; x < last; x += 2) {
    const glm::vec4 second = column(x + 1);
    const glm::vec4 after = column(std::min(x + 2, last));
    *out++ = (before + after + 3.0F * (first + second)) * (1.0F / 64);
    before = second;
    first = after;
  }
}

struct BloomLevels : std::vector<LightPlane> {};

}  // namespace

void halve(const LightPlane& image, LightPlane& half) {
  const glm::uvec2 size = glm::max(image.size() / 2U, 1U);
  half.resize(size);
  for_each_row(size.y, [&](uint32_t y) {
    if (2U * size == image.size()) return halve_even_row(image, static_cast<int>(y), half.row(y));
    for (uint32_t x = 0; x < size.x; ++x) half.row(y)[x] = mean_around(image, size, {x, y}, 0.375F);
  });
}

const LightPlane* find_bloom(const Frame& frame, const LightPlane& light) {
  if (frame.plan.options.bloom.strength == 0) return nullptr;
  const PassTimer timer = frame.time("bloom");
  constexpr uint32_t widest_level_height = 16;
  size_t count = 1;
  while (light.size().y >> count > widest_level_height) ++count;
  auto& levels = frame.lasting.get<BloomLevels>();
  levels.resize(count);
  for (size_t i = 0; i < count; ++i) halve(i == 0 ? light : levels[i - 1], levels[i]);

  // Each level takes in all the wider ones, which a tent filter enlarges.
  for (size_t i = count - 1; i-- > 0;) {
    LightPlane& level = levels[i];
    const float own_share = 1 / static_cast<float>(count - i);
    for_each_row(level.size().y, [&](uint32_t y) {
      for (uint32_t x = 0; x < level.size().x; ++x)
        level.row(y)[x] = glm::mix(mean_around(levels[i + 1], level.size(), {x, y}, 1),
                                   level.row(y)[x], own_share);
    });
  }
  return &levels.front();
}

}  // namespace diorama::render::native
