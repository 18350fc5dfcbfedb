#pragma once

#include "render/frame_runner.hpp"

namespace diorama::render {

/// Answers small questions on the device. They have their own executor, so the pictures' transient
/// resources stay as they are.
class Queries {
 public:
  explicit Queries(gpu::Context& context) : context_(context) {}

  /// See `Renderer`. The shot has a view, and has been checked.
  std::optional<Hit> pick(const Scene& scene, const GpuScene& gpu_scene, const FrameRunner& runner,
                          Shot shot, glm::vec2 pixel);
  std::vector<float> map_tones(ToneMapping curve, std::span<const float> greys);

 private:
  void run(const graph::Graph& graph);

  gpu::Context& context_;
  graph::Executor executor_{context_};
};

}  // namespace diorama::render
