#pragma once

#include "plan/scene/scene_mirror.hpp"
#include "vulkan/scene/cloud_buffers.hpp"
#include "vulkan/scene/device_array.hpp"
#include "vulkan/scene/geometry_pools.hpp"
#include "vulkan/scene/texture_images.hpp"

namespace diorama::render::vulkan {

/// A scene's buffers as the passes of one frame see them.
struct FrameScene {
  FrameGeometry geometry;
  graph::BufferRef materials;
  graph::BufferRef objects;
  graph::BufferRef boxes;
  graph::BufferRef blocks;
  graph::BufferRef sprites;
  std::vector<graph::BufferRef> clouds;  ///< Of splats.
  uint32_t block_count = 0;
  uint32_t sprite_count = 0;
  std::span<const Bucket> buckets;
};

/// The device's copy of a scene. A still scene costs nothing.
class GpuScene {
 public:
  explicit GpuScene(gpu::Context& context)
      : context_(context), geometry_(context), textures_(context) {}

  GeometryPools& geometry() { return geometry_; }
  TextureImages& textures() { return textures_; }

  /// Uploads what has changed in `scene`, whose geometry and textures are stored here.
  FrameScene import(graph::Graph& graph, const SceneMirror& scene);

 private:
  gpu::Context& context_;
  GeometryPools geometry_;
  TextureImages textures_;
  DeviceCopy materials_{"materials"};
  DeviceCopy objects_{"objects"};
  DeviceCopy boxes_{"object boxes"};
  DeviceCopy blocks_{"object blocks"};
  DeviceCopy sprites_{"sprites"};
  CloudBuffers clouds_;
};

}  // namespace diorama::render::vulkan
