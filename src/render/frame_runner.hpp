#pragma once

#include "diorama/renderer.hpp"
#include "graph/executor.hpp"
#include "render/frame.hpp"
#include "render/passes/readback/readback.hpp"
#include "render/passes/transparency/transparency.hpp"

namespace diorama::render {

/// A frame that the device has been given.
struct RunningFrame {
  graph::Submission submission;
  Readback readback;
  ListCapacities capacities;
  uint32_t fragment_capacity = 0;
  uint32_t object_count = 0;
  uint32_t shadow_maps_drawn = 0;
  bool meters_light = false;
};

/// Builds and submits the graphs of frames, and keeps what one frame hands to the next.
class FrameRunner {
 public:
  explicit FrameRunner(gpu::Context& context) : context_(context) {}

  /// `shot` has a view, and has been checked.
  RunningFrame draw(const GpuScene& scene, const GpuEnvironment& environment, const Shot& shot);

  /// Only culls, without occlusion, to learn what `draw` would ask of textures.
  RunningFrame survey(const GpuScene& scene, const Shot& shot);

  /// Waits for the frame, and makes room in the lists that it overflowed.
  Shortage wait(const RunningFrame& frame);

  /// Takes the picture and its figures from a finished `draw`.
  Picture take_picture(RunningFrame frame);

  /// Forgets what earlier frames left and `changes` outdate.
  void note(const SceneChanges& changes);

 private:
  CullingInputs prepare_culling(graph::Graph& graph, const GpuScene& scene, const Shot& shot) const;

  gpu::Context& context_;
  graph::Executor executor_{context_};
  DepthPyramid pyramid_;
  ShadowMaps shadows_{context_};
  CullingBudget culling_budget_{context_.device.capabilities()};
  FragmentBudget fragment_budget_{context_.device.capabilities()};
  std::optional<float> adapted_stops_;
  Readback spare_readback_;
};

}  // namespace diorama::render
