#include "render/scene/gpu_scene.hpp"

namespace diorama::render {
namespace {

TextureSettings settings_for(const Options::Textures& options, const gpu::Device& device) {
  const gpu::Preferences& prefers = device.preferences();
  return {options.anisotropy > 0 ? static_cast<float>(options.anisotropy) : prefers.anisotropy,
          device.capabilities().bc7 && is_on(options.compressed, prefers.compressed_textures)};
}

}  // namespace

void GpuScene::update(const Scene& scene, const Options::Textures& options, Warnings& warnings,
                      const ProgressCallback& progress) {
  const bool traits_changed =
      materials_.update(scene, settings_for(options, context_.device), warnings, progress);
  const bool meshes_changed = meshes_.update(scene, materials_, traits_changed, progress);
  objects_.update(scene.nodes, meshes_, meshes_changed, context_.uploader);
  lights_.update(scene);
}

FrameScene GpuScene::import(graph::Graph& graph) const {
  return {.vertices = meshes_.geometry().import_vertices(graph),
          .indices = meshes_.geometry().import_indices(graph),
          .materials = materials_.import(graph),
          .objects = objects_.objects().import(graph),
          .boxes = objects_.boxes().import(graph),
          .batches = objects_.batches().import(graph),
          .object_count = static_cast<uint32_t>(objects_.objects().size()),
          .batch_count = static_cast<uint32_t>(objects_.batches().size()),
          .host_boxes = objects_.boxes().elements(),
          .buckets = objects_.buckets(),
          .lights = lights_};
}

}  // namespace diorama::render
