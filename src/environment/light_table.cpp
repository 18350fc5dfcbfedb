#include "environment/light_table.hpp"

#include <numbers>
#include <numeric>

#include "base/bytes.hpp"
#include "base/parallel.hpp"
#include "shading/lighting_data.h"

namespace diorama::render {
namespace {

/// The mean over the pixels that filtering can bring into a cell.
double cell_brightness(const Image& image, int64_t column, int64_t row) {
  const std::span<const glm::vec4> pixels = view_as<glm::vec4>(image.pixels);
  const int64_t width = image.width;
  const int64_t height = image.height;
  const auto reach = [](int64_t cell, int64_t cells, int64_t size) {
    const double step = static_cast<double>(size) / static_cast<double>(cells);
    return std::pair<int64_t, int64_t>(std::floor(static_cast<double>(cell) * step - 0.5),
                                       std::ceil(static_cast<double>(cell + 1) * step - 0.5));
  };
  const auto [left, right] = reach(column, light_table_width, width);
  const auto [top, bottom] = reach(row, light_table_height, height);
  double sum = 0;
  for (int64_t y = top; y <= bottom; ++y) {
    for (int64_t x = left; x <= right; ++x) {
      const glm::vec4& color =
          pixels[std::clamp<int64_t>(y, 0, height - 1) * width + (x + width) % width];
      sum += color.r + color.g + color.b;
    }
  }
  return sum / static_cast<double>((right - left + 1) * (bottom - top + 1));
}

/// Writes the share of `weights` up to and with each, and returns their sum.
double write_shares(std::span<double> weights, float* shares) {
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  for (const double sum : weights) *shares++ = static_cast<float>(sum / weights.back());
  return weights.back();
}

}  // namespace

std::vector<float> make_light_table(const Image& environment) {
  constexpr size_t width = light_table_width;
  constexpr size_t height = light_table_height;
  const auto ring = [](size_t row) {
    return std::sin((static_cast<double>(row) + 0.5) * std::numbers::pi / height);
  };
  std::vector<double> cells(width * height);
  parallel_for(height, [&](size_t row) {
    for (size_t column = 0; column < width; ++column) {
      cells[row * width + column] =
          cell_brightness(environment, static_cast<int64_t>(column), static_cast<int64_t>(row));
    }
  });
  double mean = 1e-30;
  for (size_t i = 0; i < cells.size(); ++i)
    mean += cells[i] * ring(i / width) * std::numbers::pi / (2 * width * height);

  std::vector<float> table(height + cells.size());
  std::vector<double> rows(height);
  for (size_t row = 0; row < height; ++row) {
    const std::span<double> weights = std::span(cells).subspan(row * width, width);
    for (double& weight : weights) weight = std::max(weight - 0.5 * mean, 0.1 * mean);
    rows[row] = write_shares(weights, &table[height + row * width]) * ring(row);
  }
  write_shares(rows, table.data());
  return table;
}

}  // namespace diorama::render
