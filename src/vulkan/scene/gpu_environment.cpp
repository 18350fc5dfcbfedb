#include "vulkan/scene/gpu_environment.hpp"

#include "environment/light_table.hpp"

namespace diorama::render::vulkan {
namespace {

gpu::OwnedImage upload_halves(gpu::Context& context, const std::string& name, gpu::ImageDesc desc,
                              const std::vector<std::span<const HalfTexel>>& levels) {
  desc.format = VK_FORMAT_R16G16B16A16_SFLOAT;
  desc.levels = static_cast<uint32_t>(levels.size());
  desc.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  desc.is_shared = true;
  std::vector<std::span<const std::byte>> bytes(levels.size());
  std::ranges::transform(levels, bytes.begin(), [](auto level) { return std::as_bytes(level); });
  gpu::OwnedImage image = context.resources.create_image(name, desc);
  context.uploader.write(image.id(), bytes);
  return image;
}

gpu::ImageDesc cube_of(uint32_t side) { return {.width = side, .height = side, .cube = true}; }

}  // namespace

FrameEnvironment GpuEnvironment::import(graph::Graph& graph, const Plan& plan) {
  if (revision_ != plan.revisions.environment) upload_maps(plan.environment);
  revision_ = plan.revisions.environment;
  upload_unfiltered(plan);
  return {graph.import_image("reflection map", reflection_),
          graph.import_image("irradiance map", irradiance_),
          graph.import_image("albedo table", albedo_table_),
          panorama_ ? graph.import_image("panorama", panorama_) : graph::ImageRef(),
          light_table_ ? graph.import_buffer("light table", light_table_.id()) : graph::BufferRef(),
          panorama_scale_};
}

void GpuEnvironment::upload_maps(const Environment& environment) {
  revision_ = 0;
  panorama_ = {};
  light_table_ = {};
  std::vector<std::span<const HalfTexel>> levels(reflection_levels);
  for (uint32_t i = 0; i < reflection_levels; ++i) levels[i] = environment.maps().reflection(i);
  reflection_ = upload_halves(context_, "reflection map", cube_of(reflection_size), levels);
  irradiance_ = upload_halves(context_, "irradiance map", cube_of(irradiance_size),
                              {environment.maps().irradiance()});
  albedo_table_ = upload_halves(context_, "albedo table",
                                {.width = albedo_table_size, .height = albedo_table_size},
                                {environment.maps().albedo_table()});
}

void GpuEnvironment::upload_unfiltered(const Plan& plan) {
  const bool lacks_table = plan.has_rays() && !light_table_;
  const bool lacks_panorama =
      (plan.has_rays() || plan.options.background.mode == BackgroundMode::environment) &&
      !panorama_;
  if (!lacks_table && !lacks_panorama) return;

  const Image radiance = plan.environment.radiance();
  if (lacks_table) {
    const std::vector<float> table = make_light_table(radiance);
    const std::span<const std::byte> bytes = std::as_bytes(std::span(table));
    light_table_ = context_.resources.create_buffer("light table", {bytes.size()});
    context_.uploader.write(light_table_.id(), 0, bytes);
  }
  if (lacks_panorama) {
    const auto [size, texels, scale] =
        make_panorama(radiance, context_.device.capabilities().max_image_size);
    panorama_ = upload_halves(context_, "panorama", {.width = size.x, .height = size.y}, {texels});
    panorama_scale_ = scale;
  }
}

}  // namespace diorama::render::vulkan
