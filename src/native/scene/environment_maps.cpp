#include "native/scene/environment_maps.hpp"

#include "base/parallel.hpp"
#include "environment/cube_map.hpp"
#include "environment/light_table.hpp"
#include "native/scene/host_textures.hpp"

namespace diorama::render::native {
namespace {

void copy_face(std::span<const HalfTexel> level, int side, uint32_t face, HalfTexel* out) {
  const auto beyond = [&](int x, int y) {
    const glm::vec2 place = (glm::vec2(x, y) + 0.5F) * (2.0F / static_cast<float>(side)) - 1.0F;
    const FacePoint point = project_onto_cube(cube_direction({face, place}));
    const glm::ivec2 texel =
        glm::min(glm::ivec2((point.position + 1.0F) * (0.5F * static_cast<float>(side))), side - 1);
    return level[(point.face * side + texel.y) * side + texel.x];
  };
  for (int y = -1; y <= side; ++y) {
    *out++ = beyond(-1, y);
    if (y >= 0 && y < side) {
      out = std::copy_n(&level[size_t{face * side + y} * side], side, out);
    } else {
      for (int x = 0; x < side; ++x) *out++ = beyond(x, y);
    }
    *out++ = beyond(side, y);
  }
}

BorderedCube with_borders(int side, const std::vector<std::span<const HalfTexel>>& levels) {
  BorderedCube cube{.side = side};
  const auto face_size = [&](size_t level) {
    return ((side >> level) + 2) * ((side >> level) + 2);
  };
  for (size_t level = 0; level < levels.size(); ++level)
    cube.level_starts.at(level + 1) = cube.level_starts.at(level) + 6 * face_size(level);
  cube.texels.fit(cube.level_starts.at(levels.size()));
  parallel_for(6 * levels.size(), [&](size_t index) {
    const size_t level = index / 6;
    const auto face = static_cast<uint32_t>(index % 6);
    copy_face(levels[level], side >> level, face,
              &cube.texels[cube.level_starts.at(level) + face * face_size(level)]);
  });
  return cube;
}

/// Repeats the first column after the last, and the last row after itself.
void copy_bordered(std::span<const HalfTexel> texels, glm::uvec2 size, Plane<HalfTexel>& plane) {
  plane.resize(size + 1U);
  for (uint32_t y = 0; y <= size.y; ++y) {
    const HalfTexel* row = &texels[size_t{std::min(y, size.y - 1)} * size.x];
    *std::copy_n(row, size.x, plane.row(y)) = row[0];
  }
}

}  // namespace

void EnvironmentMaps::follow(const Plan& plan) {
  const Environment& environment = plan.environment;
  if (revision_ != environment.revision()) {
    revision_ = 0;
    std::vector<std::span<const HalfTexel>> levels(reflection_levels);
    for (uint32_t i = 0; i < reflection_levels; ++i) levels[i] = environment.maps().reflection(i);
    reflection = with_borders(reflection_size, levels);
    irradiance = with_borders(irradiance_size, {environment.maps().irradiance()});
    copy_bordered(environment.maps().albedo_table(), glm::uvec2(albedo_table_size), albedo_table);
    revision_ = environment.revision();
  }
  const bool lacks_table = plan.has_rays() && table_revision_ != revision_;
  const bool lacks_panorama =
      (plan.has_rays() || plan.options.background.mode == BackgroundMode::environment) &&
      panorama_revision_ != revision_;
  const Image radiance = lacks_table || lacks_panorama ? environment.radiance() : Image();
  if (lacks_table) {
    light_table = make_light_table(radiance);
    table_revision_ = revision_;
  }
  if (lacks_panorama) {
    const auto [size, texels, scale] = make_panorama(radiance, largest_side);
    copy_bordered(texels, size, panorama);
    panorama_scale = scale;
    panorama_revision_ = revision_;
  }
}

}  // namespace diorama::render::native
