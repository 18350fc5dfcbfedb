#pragma once

#include <map>

#include "diorama/custom_pass.hpp"
#include "render/passes/surfaces/surfaces.hpp"

namespace diorama::render {

/// Runs the user's passes. It keeps their shaders, which pipelines know by address.
class CustomPasses {
 public:
  /// Throws `Error` for an unfit one.
  static void check(std::span<const CustomPass> passes);

  graph::ImageRef add(graph::Graph& graph, const FrameView& view, const Surfaces& surfaces,
                      graph::ImageRef light, std::span<const CustomPass> passes);

 private:
  std::map<std::vector<uint32_t>, gpu::Shader> shaders_;
};

}  // namespace diorama::render
