#pragma once

#include "vulkan/frame/frame.hpp"
#include "vulkan/rays/mesh_structures.hpp"
#include "vulkan/rays/ray_data.h"

namespace diorama::render::vulkan {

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

/// Mirrors the faces of a scene for rays. A still scene costs nothing; a change costs the host
/// time in proportion to the objects, and the device a refit where that is enough.
class RayScene {
 public:
  explicit RayScene(gpu::Context& context) : context_(context) {}

  /// Adds the builds that the scene needs, after its deformation. If the graph is then not
  /// submitted, this must be discarded.
  FrameStructures add(const Frame& frame);

 private:
  struct Emitter {
    uint32_t instance;
    double power;
  };

  uint32_t emitter_count() const { return static_cast<uint32_t>(emitters_.size() / 2); }
  void choose_objects(const Plan& plan);
  void update(const Frame& frame);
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
  bool has_earlier_order_ = false;  // It was chosen for other places.
  std::optional<LastingStructure> top_;
  std::optional<gpu::StructureBuild> top_build_;
  uint32_t instance_count_ = 0;
  uint32_t features_ = 0;
  uint32_t maps_ = 0;
  glm::dvec3 origin_{0.0};  // Of the top structure's space.
  Revision revision_ = 0;
};

}  // namespace diorama::render::vulkan
