#include "plan/ambient/sky_view.hpp"

#include "base/parallel.hpp"

namespace diorama::render {
namespace {

/// Up to eight directions in one octant, whose longest component lies along the same axis.
struct Fan {
  glm::ivec3 axes;                ///< That one first.
  glm::ivec3 signs;               ///< In the same order.
  std::vector<glm::vec2> slopes;  ///< Along the other two, from 0 to 1.

  glm::vec3 direction(size_t index) const {
    const glm::vec3 steps = glm::vec3(1, slopes[index]) * glm::vec3(signs);
    glm::vec3 way;
    for (int i = 0; i < 3; ++i) way[axes[i]] = steps[i];
    return way;
  }

  /// From one slice to the next a line steps aside along neither, either or both of the other axes.
  /// These are the lines that do each.
  std::array<uint8_t, 4> steps_from(int slice) const {
    std::array<uint8_t, 4> lines{};
    for (size_t i = 0; i < slopes.size(); ++i) {
      const glm::ivec2 step = glm::round(slopes[i] * static_cast<float>(slice + 1)) -
                              glm::round(slopes[i] * static_cast<float>(slice));
      lines.at(step.x + 2 * step.y) |= 1U << i;
    }
    return lines;
  }
};

/// Sweeps the grid slice by slice against the fan. Returns a bit for each direction at each node.
std::vector<uint8_t> sweep(const LinkGrid& grid, const Fan& fan) {
  glm::ivec3 size;
  glm::ivec3 step;
  glm::ivec3 link;
  ptrdiff_t start = 0;
  for (int i = 0; i < 3; ++i) {
    size[i] = grid.lattice.size[fan.axes[i]];
    step[i] = grid.lattice.strides()[fan.axes[i]] * fan.signs[i];
    link[i] = 1 << (2 * fan.axes[i] + (fan.signs[i] < 0 ? 1 : 0));
    if (fan.signs[i] < 0) start -= ptrdiff_t{step[i]} * (size[i] - 1);
  }
  // The outermost nodes lie beyond all surfaces, so lines that have reached the last of them are
  // open.
  std::vector<uint8_t> open(grid.lattice.count(), 0xFF);
  const uint8_t* blocked = grid.blocked.data();
  for (int slice = size.x - 2; slice >= 0; --slice) {
    const std::array<uint8_t, 4> lines = fan.steps_from(slice);
    for (int z = 0; z < size.z - 1; ++z) {
      for (int y = 0; y < size.y - 1; ++y) {
        const ptrdiff_t node = start + slice * step.x + y * step.y + z * step.z;
        const auto passes = [&](ptrdiff_t offset, int i) -> uint8_t {
          return (blocked[node + offset] & link[i]) == 0 ? 0xFF : 0;
        };
        // Either way round a corner will do, or a slanted surface would shadow itself.
        const uint8_t ahead = passes(0, 0);
        const uint8_t by_y = (ahead & passes(step.x, 1)) | (passes(0, 1) & passes(step.y, 0));
        const uint8_t by_z = (ahead & passes(step.x, 2)) | (passes(0, 2) & passes(step.z, 0));
        const uint8_t by_both =
            (by_y & passes(step.x + step.y, 2)) | (by_z & passes(step.x + step.z, 1));
        const uint8_t* next = &open[node + step.x];
        open[node] = (lines[0] & ahead & next[0]) | (lines[1] & by_y & next[step.y]) |
                     (lines[2] & by_z & next[step.z]) |
                     (lines[3] & by_both & next[step.y + step.z]);
      }
    }
  }
  return open;
}

glm::ivec3 axes_from(int axis) { return {axis, (axis + 1) % 3, (axis + 2) % 3}; }

/// For each set of a fan's directions, its part of a sky view.
std::array<glm::vec4, 256> weigh_sets(const Fan& fan, size_t fan_count) {
  std::array<glm::vec4, 256> sums{};
  for (uint32_t set = 1; set < sums.size(); ++set) {
    const glm::vec3 way = fan.direction(std::countr_zero(set));
    const float solid_angle = std::pow(glm::dot(way, way), -1.5F);
    sums[set] = sums[set & (set - 1)] + glm::vec4(glm::normalize(way), 1) * solid_angle;
  }
  const float whole = sums.back().w * static_cast<float>(fan_count);
  for (glm::vec4& sum : sums) sum /= whole;
  return sums;
}

}  // namespace

std::vector<uint8_t> find_open_nodes(const LinkGrid& grid, const glm::vec3& direction) {
  const glm::vec3 size = glm::abs(direction);
  const int across = size.y > size.z ? 1 : 2;
  const glm::ivec3 axes = axes_from(size.x > size[across] ? 0 : across);
  const glm::vec3 way(direction[axes.x], direction[axes.y], direction[axes.z]);
  std::vector<uint8_t> open = sweep(
      grid,
      {axes, 2.0F * glm::step(0.0F, way) - 1.0F, {glm::abs(glm::vec2(way.y, way.z) / way.x)}});
  for (uint8_t& bits : open) bits &= 1;
  return open;
}

std::vector<glm::vec4> find_sky_views(const LinkGrid& grid) {
  constexpr size_t fan_count = 24;
  std::array<std::vector<uint8_t>, fan_count> open;
  std::vector<std::array<glm::vec4, 256>> weights(fan_count);
  parallel_for(fan_count, [&](size_t index) {
    Fan fan{axes_from(static_cast<int>(index / 8)),
            glm::ivec3(index & 1, index >> 1 & 1, index >> 2 & 1) * 2 - 1};
    for (int i = 0; i < 8; ++i) fan.slopes.push_back((glm::vec2(i, (3 * i + 2) % 8) + 0.5F) / 8.0F);
    open.at(index) = sweep(grid, fan);
    weights[index] = weigh_sets(fan, fan_count);
  });
  std::vector<glm::vec4> views(grid.lattice.count());
  parallel_chunks(views.size(), 1024, [&](size_t begin, size_t end) {
    for (size_t fan = 0; fan < fan_count; ++fan) {
      for (size_t node = begin; node < end; ++node) views[node] += weights[fan][open[fan][node]];
    }
  });
  return views;
}

}  // namespace diorama::render
