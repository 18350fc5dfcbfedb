#include "render/scene/gpu_scene.hpp"

namespace diorama::render {
namespace {

/// `automatic` is what the device would choose.
constexpr bool is_on(Toggle toggle, bool automatic) {
  return toggle == Toggle::automatic ? automatic : toggle == Toggle::on;
}

TextureSettings settings_for(const Options::Textures& options, const gpu::Device& device) {
  const gpu::Preferences& prefers = device.preferences();
  const auto bytes = [](int mebibytes) { return static_cast<uint64_t>(mebibytes) << 20; };
  return {.anisotropy =
              options.anisotropy > 0 ? static_cast<float>(options.anisotropy) : prefers.anisotropy,
          .keep_compressed =
              device.capabilities().bc7 && is_on(options.compressed, prefers.compressed_textures),
          .memory_budget = options.memory_budget > 0 ? bytes(options.memory_budget)
                                                     : device.capabilities().memory / 2,
          .upload_budget = bytes(options.upload_budget)};
}

}  // namespace

SceneChanges GpuScene::update(const Scene& scene, const Options& options, Warnings& warnings,
                              const ProgressCallback& progress) {
  const bool traits_changed =
      materials_.update(scene, settings_for(options.textures, context_.device), warnings);
  const std::vector<uint32_t> changed = meshes_.update(scene, materials_, traits_changed, progress);
  const PoseChanges posed = poses_.update(scene, changed, options.skinning.method);
  sprites_.update(scene, materials_, context_.uploader);
  SceneChanges changes{objects_.update(scene.nodes, changed, posed, context_.uploader),
                       objects_.take_changes(), lights_.update(scene)};
  if (materials_.take_mask_changes()) changes.region.include(objects_.blocks().bounds());
  return changes;
}

void GpuScene::forget_motions() {
  objects_.forget_motions();
  poses_.forget_work();
}

void GpuScene::demand(std::vector<float> pixels_per_uv, float least) {
  pixels_per_uv.resize(materials_.table().size());
  for (float& pixels : pixels_per_uv) pixels = std::max(pixels, least);
  sprites_.demand(pixels_per_uv);
  materials_.demand(pixels_per_uv);
}

FrameScene GpuScene::import(graph::Graph& graph) const {
  const ObjectBlocks& blocks = objects_.blocks();
  const auto sprite_count = static_cast<uint32_t>(sprites_.sprites().size());
  return {.geometry = meshes_.geometry().import(graph),
          .materials = materials_.table().import(graph),
          .objects = blocks.objects().import(graph),
          .boxes = blocks.boxes().import(graph),
          .blocks = blocks.blocks().import(graph),
          .sprites = sprite_count > 0 ? sprites_.sprites().import(graph) : graph::BufferRef(),
          .material_count = static_cast<uint32_t>(materials_.table().size()),
          .object_count = blocks.object_count(),
          .block_count = static_cast<uint32_t>(blocks.blocks().size()),
          .sprite_count = sprite_count,
          .bounds = blocks.bounds(),
          .sprite_bounds = sprites_.bounds(),
          .host_objects = blocks,
          .object_store = objects_,
          .host_materials = materials_.table().elements(),
          .selection = selection_,
          .buckets = blocks.buckets(),
          .motions = blocks.motions(),
          .lights = lights_,
          .posing = poses_.work()};
}

}  // namespace diorama::render
