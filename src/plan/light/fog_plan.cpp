#include "plan/light/fog_plan.hpp"

#include "base/bytes.hpp"
#include "diorama/srgb.hpp"

namespace diorama::render {
namespace {

/// Froxels are at least four pixels wide.
glm::uvec2 froxel_columns(glm::uvec2 resolution) {
  constexpr uint32_t most_columns = 160;
  const uint32_t side = std::max(divide_up(std::max(resolution.x, resolution.y), most_columns), 4U);
  return {divide_up(resolution.x, side), divide_up(resolution.y, side)};
}

std::vector<FogVolumeData> describe_volumes(std::span<const FogVolume> volumes,
                                            const glm::dvec3& camera) {
  std::vector<FogVolumeData> described(volumes.size());
  std::ranges::transform(volumes, described.begin(), [&](const FogVolume& volume) {
    return FogVolumeData{glm::inverse(glm::dmat3(to_affine(volume.transform).linear)),
                         volume.transform.translation - camera,
                         volume.color,
                         volume.density,
                         volume.softness,
                         volume.shape == FogShape::sphere ? 1U : 0U};
  });
  return described;
}

FogSlices slice_fog(const PlacedView& view, Box seen, const Options::Fog& options,
                    std::span<const FogVolume> volumes) {
  for (const FogVolume& volume : volumes)
    seen.include(to_affine(volume.transform) * Box{glm::dvec3(-1), glm::dvec3(1)});
  if (seen.empty()) seen.include(view.position);

  const glm::dvec3 forward = view.forward();
  const double middle = glm::dot(seen.center() - view.position, forward);
  const double half = glm::dot(seen.size(), glm::abs(forward)) / 2;
  const double reach = options.distance > 0 ? options.distance : 1e18;
  const double far = std::min(middle + half > 0 ? 1.01 * (middle + half) : 1.0, reach);
  // A scene that is far off gets even slices; one around the camera, thin ones close by.
  double unit = std::clamp(middle - half, far / 8, far);
  if (options.density > 0) unit = std::clamp(1.0 / options.density, unit / 1024, unit);
  return {static_cast<float>(unit),
          static_cast<float>(std::log2(1 + far / unit) / (fog_slice_count - 1)),
          static_cast<float>(reach)};
}

}  // namespace

std::optional<FogPlan> plan_fog(const PlacedView& view, const Box& seen,
                                const Options::Fog& options, std::span<const FogVolume> volumes) {
  if (!(options.density > 0) && volumes.empty()) return std::nullopt;
  return FogPlan{.columns = froxel_columns(view.size()),
                 .slices = slice_fog(view, seen, options, volumes),
                 .volumes = describe_volumes(volumes, view.position),
                 .everywhere = {srgb_to_linear(options.color), options.density,
                                static_cast<float>(options.height - view.position.y),
                                options.falloff > 0 ? 1 / std::max(options.falloff, 1e-9F) : 0}};
}

}  // namespace diorama::render
