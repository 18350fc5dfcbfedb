#pragma once

#include "graph/commands.hpp"
#include "vulkan/lighting/lighting.hpp"
#include "vulkan/rays/ray_scene.hpp"

namespace diorama::render::vulkan {

/// All that a pass needs to trace rays through the lit scene.
class Tracing {
 public:
  Tracing(const Frame& frame, const FrameStructures& structures, DirectLight direct);

  /// Adds a compute pass with what rays/inputs.glsl reads, seen through `view`. `more` are its
  /// shader's constants from the fifth on.
  graph::PassBuilder add_pass(std::string name, const FrameView& view, const gpu::Shader& shader,
                              const ProbeBuffers& probes, const gpu::Constants& more = {}) const;

  /// What the pass must push first.
  RayInputs constants(const graph::Commands& commands) const;

  const DirectLight& direct() const { return direct_; }

 private:
  const Frame& frame_;
  FrameStructures structures_;
  DirectLight direct_;
  graph::BufferRef lights_;
};

/// Brings the acceleration structures up to date. Null unless the plan has rays.
std::optional<Tracing> add_tracing(const Frame& frame, const DirectLight& direct);

/// Calls `add_band` with the first row and the height of each of the bands into which a picture is
/// cut, so that no submission traces for long. Their heights are multiples of 16, but for the last.
void for_each_band(glm::uvec2 size, absl::FunctionRef<void(uint32_t, uint32_t)> add_band);

}  // namespace diorama::render::vulkan
