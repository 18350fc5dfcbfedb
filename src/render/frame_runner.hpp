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
  uint32_t samples = 1;
  float least_texture_demand = 0.0F;
  bool meters_light = false;
  bool has_data = false;
};

/// Builds and submits the graphs of frames, and keeps what one frame hands to the next.
class FrameRunner {
 public:
  explicit FrameRunner(gpu::Context& context) : context_(context) {}

  /// How many frames make up the shot's picture.
  static uint32_t sample_count(const Shot& shot);

  /// Draws one of them; only the last has a picture. `shot` has a view, and has been checked.
  RunningFrame draw(const GpuScene& scene, const GpuEnvironment& environment, const Shot& shot,
                    uint32_t sample);

  /// The last frame will not be drawn again, so the next builds on it.
  void keep();

  /// Only culls, without occlusion, to learn what `draw` would ask of textures.
  RunningFrame survey(const GpuScene& scene, const Shot& shot);

  /// Waits for the frame, and makes room in the lists that it overflowed.
  Shortage wait(const RunningFrame& frame);

  /// Takes the picture and its figures from a finished `draw`.
  Picture take_picture(RunningFrame frame);

  /// Forgets what earlier frames left and `changes` outdate.
  void note(const SceneChanges& changes);

  CullingInputs prepare_culling(graph::Graph& graph, const GpuScene& scene, const Shot& shot) const;

 private:
  TemporalSample plan_sample(const Shot& shot, const FrameView& view, uint32_t sample);
  void note_other_light();
  void forget_drawn();

  gpu::Context& context_;
  graph::Executor executor_{context_};
  DepthPyramid pyramid_;
  LastingEffects effects_{context_};
  uint64_t uploaded_when_drawn_ = 0;
  uint64_t uploaded_when_kept_ = 0;
  std::vector<FogVolume> fog_volumes_;
  std::optional<double> ground_height_;
  CullingBudget culling_budget_{context_.device.capabilities()};
  FragmentBudget fragment_budget_{context_.device.capabilities()};
  std::optional<float> adapted_stops_;
  Readback spare_readback_;
};

}  // namespace diorama::render
