#pragma once

#include "render/frame_view.hpp"
#include "render/rays/mesh_structures.hpp"
#include "render/rays/ray_data.h"
#include "render/scene/gpu_scene.hpp"

namespace diorama::render {

/// The acceleration structures as the passes of one frame see them.
struct FrameStructures {
  graph::BufferRef top;
  graph::BufferRef instances;
  graph::BufferRef triangles;
  graph::BufferRef emitters;
  VkDeviceAddress top_address = 0;
  glm::vec3 camera{0.0F};  ///< In the top structure's space.
  uint32_t emitter_count = 0;
  uint32_t features = 0;  ///< These two are the unions over all instances.
  uint32_t maps = 0;
};

/// Mirrors the faces of a `GpuScene` for rays. A still scene costs nothing; a change costs the host
/// time in proportion to the objects, and the device a refit where that is enough.
class RayScene {
 public:
  explicit RayScene(gpu::Context& context) : context_(context) {}

  /// Adds the builds that the scene needs, after its deformation. If the graph is then not
  /// submitted, this must be discarded.
  FrameStructures add(graph::Graph& graph, const FrameScene& scene, const FrameView& view);

  void note_change() { is_current_ = false; }

 private:
  struct Emitter {
    uint32_t instance;
    double power;
  };

  void choose_objects(const FrameScene& scene);
  void update(const FrameScene& scene);
  bool write_instance(uint32_t index, const VkAccelerationStructureInstanceKHR& placed,
                      const InstanceData& data);
  void write_emitters(std::span<const Emitter> emitters);

  gpu::Context& context_;
  TriangleStore triangles_{context_};
  MeshStructures meshes_{context_};
  DeviceArray<VkAccelerationStructureInstanceKHR> placed_{"placed structures"};
  DeviceArray<InstanceData> instances_{"instances"};
  DeviceArray<uint32_t> emitters_{"emitters"};
  std::vector<uint32_t> objects_;  // Those with faces, by their index and as they are placed.
  std::vector<uint32_t> order_;
  std::optional<LastingStructure> top_;
  std::optional<gpu::StructureBuild> top_build_;
  uint32_t instance_count_ = 0;
  uint32_t features_ = 0;
  uint32_t maps_ = 0;
  glm::dvec3 origin_{0.0};  // Of the top structure's space.
  bool is_current_ = false;
};

}  // namespace diorama::render
