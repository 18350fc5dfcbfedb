#pragma once

#include "diorama/options.hpp"
#include "render/scene/light_list.hpp"
#include "render/scene/object_store.hpp"

namespace diorama::render {

/// A scene as the passes of one frame see it.
struct FrameScene {
  graph::BufferRef vertices;
  graph::BufferRef indices;
  graph::BufferRef materials;
  graph::BufferRef objects;
  graph::BufferRef boxes;
  graph::BufferRef batches;
  uint32_t object_count = 0;
  uint32_t batch_count = 0;
  std::span<const BoxBlock> host_boxes;
  std::span<const Bucket> buckets;
  const LightList& lights;
};

/// The renderer's mirror of a scene. It uploads only what changed since the last update, and a
/// still scene costs nothing.
class GpuScene {
 public:
  explicit GpuScene(gpu::Context& context)
      : context_(context), materials_(context), meshes_(context) {}

  /// If this throws, the mirror is half updated and must be discarded.
  void update(const Scene& scene, const Options::Textures& options, Warnings& warnings,
              const ProgressCallback& progress);

  const Box& bounds() const { return objects_.bounds(); }

  /// The result is valid until the next update.
  FrameScene import(graph::Graph& graph) const;

 private:
  gpu::Context& context_;
  MaterialStore materials_;
  MeshStore meshes_;
  ObjectStore objects_;
  LightList lights_;
};

}  // namespace diorama::render
