#include "vulkan/scene/gpu_scene.hpp"

namespace diorama::render::vulkan {

FrameScene GpuScene::import(graph::Graph& graph, const SceneMirror& scene) {
  context_.uploader.finish();  // Earlier copies may be to the same places.
  geometry_.fit_buffers();
  const auto import = [&](DeviceCopy& copy, const auto& array) {
    copy.follow(array, context_.uploader);
    return copy.import(graph);
  };
  const ObjectBlocks& objects = scene.objects();
  const EditedArray<SpriteData>& sprites = scene.sprites().sprites();
  return {.geometry = geometry_.import(graph),
          .materials = import(materials_, scene.materials()),
          .objects = import(objects_, objects.objects()),
          .boxes = import(boxes_, objects.boxes()),
          .blocks = import(blocks_, objects.blocks()),
          .sprites = sprites.size() > 0 ? import(sprites_, sprites) : graph::BufferRef(),
          .clouds = clouds_.import(graph, scene.splats(), context_.uploader),
          .block_count = static_cast<uint32_t>(objects.blocks().size()),
          .sprite_count = static_cast<uint32_t>(sprites.size()),
          .buckets = objects.buckets()};
}

}  // namespace diorama::render::vulkan
