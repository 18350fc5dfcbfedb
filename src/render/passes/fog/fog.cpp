#include "render/passes/fog/fog.hpp"

#include <glm/matrix.hpp>
#include <shaders.hpp>

#include "base/fail.hpp"
#include "diorama/srgb.hpp"

namespace diorama::render {
namespace {

/// Froxels are at least four pixels wide.
gpu::ImageDesc froxel_grid(glm::uvec2 resolution) {
  constexpr uint32_t most_columns = 160;
  const uint32_t side = std::max(divide_up(std::max(resolution.x, resolution.y), most_columns), 4U);
  return {.format = light_format,
          .width = divide_up(resolution.x, side),
          .height = divide_up(resolution.y, side),
          .depth = fog_slice_count};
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

}  // namespace

void validate(std::span<const FogVolume> volumes) {
  for (size_t i = 0; i < volumes.size(); ++i) {
    const FogVolume& volume = volumes[i];
    const Affine place = to_affine(volume.transform);
    if (!std::isnormal(glm::determinant(glm::dmat3(place.linear))) ||
        !std::isfinite(glm::length(place.translation))) {
      fail("fog volume {}: its transform must be finite, and leave it some size each way", i);
    }
    if (!(volume.density >= 0 && std::isfinite(volume.density)))
      fail("fog volume {}: its density is {}", i, volume.density);
    const glm::vec4 shares(volume.color, volume.softness);
    if (shares != glm::clamp(shares, 0.0F, 1.0F))
      fail("fog volume {}: its colour and its softness must lie from 0 to 1", i);
  }
}

FogSlices slice_fog(const FrameView& view, const FrameScene& scene, const Options::Fog& options,
                    std::span<const FogVolume> volumes) {
  Box seen = scene.bounds;
  seen.include(scene.sprite_bounds);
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

graph::ImageRef Fog::add(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                         const Options& options, std::span<const FogVolume> volumes,
                         const TemporalSample& sample) {
  if (!has_fog(options, volumes)) {
    release();
    return {};
  }
  const Options::Fog& fog = options.fog;
  const graph::ImageRef light = add_light(graph, view, lighting, fog, sample);
  gpu::ImageDesc desc = froxel_grid(view.data.resolution);
  ++desc.depth;
  const graph::ImageRef sums = graph.create_image("fog", desc);
  const std::vector<FogVolumeData> described = describe_volumes(volumes, view.position);
  const graph::BufferRef placed =
      graph.add_data("fog volumes", std::as_bytes(std::span(described)));
  SumFog constants{.volume_count = static_cast<uint32_t>(volumes.size()),
                   .color = srgb_to_linear(fog.color),
                   .density = fog.density,
                   .height = static_cast<float>(fog.height - view.position.y),
                   .rate_of_fall = fog.falloff > 0 ? 1 / std::max(fog.falloff, 1e-9F) : 0};
  graph.add_compute_pass("sum fog")
      .uniforms(view_slot, view.uniforms)
      .uniforms(lighting_slot, lighting.uniforms)
      .fetches(first_free_sampled_slot, light)
      .stores(0, sums)
      .reads({placed})
      .pipeline(shaders::sum_fog_comp)
      .run([=](graph::Commands& commands) mutable {
        constants.volumes = commands[placed];
        commands.push(constants);
        commands.dispatch_patches({desc.width, desc.height});
      });
  return sums;
}

graph::ImageRef Fog::add_light(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                               const Options::Fog& options, const TemporalSample& sample) {
  constexpr uint32_t most_samples = 64;  // Half floats limit it.
  gpu::ImageDesc desc = froxel_grid(view.data.resolution);
  desc.usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  resources_.fit_image(next_.light, "the fog's light", desc);
  next_.view = view;
  next_.slices = lighting.fog_slices;
  const bool has_earlier = kept_.light && sample.mode != history_start;
  const Slot& earlier = has_earlier ? kept_ : next_;
  LightFog constants{.earlier = reproject(view, earlier.view),
                     .earlier_slices = earlier.slices,
                     .anisotropy = options.anisotropy,
                     .weight = 1.0F / static_cast<float>(std::min(sample.count, most_samples)),
                     .frame = sample.number};

  const graph::ImageRef light = graph.import_image("fog light", next_.light);
  graph::PassBuilder pass = graph.add_compute_pass("light fog");
  lighting.bind(pass);
  if (has_earlier)
    pass.samples(first_free_sampled_slot, graph.import_image("fog light", kept_.light));
  pass.uniforms(view_slot, view.uniforms)
      .stores(0, light)
      .pipeline(shaders::light_fog_comp, {0, 0, 0, lighting.effects() & effect_probes,
                                          lighting.has_grid ? 1U : 0U, has_earlier ? 1U : 0U})
      .run([=](graph::Commands& commands) mutable {
        constants.lights = commands[lighting.lights];
        constants.light_grid = commands[lighting.light_grid];
        constants.shadow_maps = commands[lighting.shadow_maps];
        commands.push(constants);
        commands.dispatch_patches({desc.width, desc.height}, desc.depth);
      });
  return light;
}

void add_far_fog(graph::Graph& graph, const FrameView& view, const Lighting& lighting,
                 const Surfaces& surfaces) {
  if (!lighting.fog) return;
  graph.add_raster_pass("far fog")
      .color(surfaces.color, graph::keep)
      .depth_test(surfaces.depth)
      .uniforms(view_slot, view.uniforms)
      .uniforms(lighting_slot, lighting.uniforms)
      .samples(fog_slot, lighting.fog)
      .pipeline({.vertex = &shaders::full_screen_vert,
                 .fragment = &shaders::far_fog_frag,
                 .depth = gpu::DepthMode::test,
                 .blends = true})
      .run(&graph::Commands::draw_full_screen);
}

}  // namespace diorama::render
