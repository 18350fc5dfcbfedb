#include "vulkan/passes/probes/probe_grids.hpp"

#include <algorithm>
#include <cmath>

namespace diorama::render::vulkan {
namespace {

constexpr double widest_final_spacing = 2;
constexpr double finer_by = 4;

/// In cells. It keeps probes off the round coordinates at which walls often lie.
constexpr glm::dvec3 lattice_offset(0.37, 0.43, 0.41);

/// A range of the lattice's points.
struct Window {
  glm::dvec3 first;
  glm::dvec3 last;

  glm::dvec3 size() const { return last - first + 1.0; }
  double count() const { return size().x * size().y * size().z; }
};

Window window_around(const Box& box, double spacing) {
  return {glm::floor(box.min / spacing - lattice_offset),
          glm::floor(box.max / spacing - lattice_offset) + 1.0};
}

/// Spacings come in steps, so that the grid stays as it is while the scene grows a little.
double coarsest_spacing(const Box& bounds, uint32_t budget) {
  constexpr double steps_per_octave = 4;
  const double longest = std::max({bounds.size().x, bounds.size().y, bounds.size().z});
  double step = std::ceil(steps_per_octave * std::log2(longest));
  const auto spacing_at = [](double number) { return std::exp2(number / steps_per_octave); };
  // A flat scene would otherwise take far more probes along each side than it has use for.
  const double finest = longest / (2 * std::cbrt(budget));
  while (spacing_at(step - 1) > finest &&
         window_around(bounds, spacing_at(step - 1)).count() <= budget) {
    --step;
  }
  return spacing_at(step);
}

void add_grid(ProbeVolume& volume, const Window& window, double spacing, const glm::dvec3& camera) {
  volume.grids[volume.grid_count++] = {.corner = (window.first + lattice_offset) * spacing - camera,
                                       .spacing = static_cast<float>(spacing),
                                       .size = window.size(),
                                       .first_probe = volume.probe_count,
                                       .first_point = glm::mod(window.first, 0x1p32),
                                       .shift = glm::mod(window.first, window.size())};
  volume.probe_count += static_cast<uint32_t>(window.count());
}

}  // namespace

ProbeVolume lay_out_probes(const Box& bounds, const glm::dvec3& camera, uint32_t budget) {
  ProbeVolume volume{};
  if (budget == 0 || !std::isnormal(static_cast<float>(glm::length(bounds.size())))) return volume;
  double spacing = coarsest_spacing(bounds, budget);
  add_grid(volume, window_around(bounds, spacing), spacing, camera);

  const double side = std::max(std::floor(std::cbrt(budget + 0.5)), 2.0);
  while (volume.grid_count < most_probe_grids && spacing > widest_final_spacing) {
    spacing /= finer_by;
    const Window whole = window_around(bounds, spacing);
    const glm::dvec3 size = glm::min(whole.size(), side);
    const glm::dvec3 centred = glm::round(camera / spacing - lattice_offset - (size - 1.0) / 2.0);
    const glm::dvec3 first = glm::clamp(centred, whole.first, whole.last - size + 1.0);
    if (glm::distance(first, centred) > 2 * side) break;
    add_grid(volume, {first, first + size - 1.0}, spacing, camera);
  }
  return volume;
}

}  // namespace diorama::render::vulkan
