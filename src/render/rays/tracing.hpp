#pragma once

#include "graph/commands.hpp"
#include "render/lighting.hpp"
#include "render/rays/ray_scene.hpp"

namespace diorama::render {

/// All that a pass needs to trace rays through the lit scene.
class Tracing {
 public:
  Tracing(graph::Graph& graph, const FrameScene& scene, const FrameStructures& structures,
          const FrameView& view, const Lighting& lighting, std::span<const PlacedLight> lights,
          const Options& options);

  /// Adds a compute pass with what rays/inputs.glsl reads, seen through `view`. `more` are its
  /// shader's constants from the fifth on.
  graph::PassBuilder add_pass(graph::Graph& graph, std::string name, const FrameView& view,
                              const gpu::Shader& shader, const Lighting& lighting,
                              const gpu::Constants& more = {}) const;

  /// What the pass must push first.
  RayInputs constants(const graph::Commands& commands) const;

 private:
  FrameStructures structures_;
  graph::BufferRef objects_;
  graph::BufferRef vertices_;
  graph::BufferRef materials_;
  graph::BufferRef environment_table_;
  graph::BufferRef lights_;
  uint32_t light_count_;
  uint32_t kinds_of_light_ = 0;
  float light_spread_;
};

/// Calls `add_band` with the first row and the height of each of the bands into which a picture is
/// cut, so that no submission traces for long. Their heights are multiples of 16, but for the last.
void for_each_band(glm::uvec2 size, absl::FunctionRef<void(uint32_t, uint32_t)> add_band);

}  // namespace diorama::render
