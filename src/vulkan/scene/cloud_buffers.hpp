#pragma once

#include <map>

#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "plan/scene/splat_list.hpp"

namespace diorama::render::vulkan {

/// The device's copies of splats. Each buffer holds a cloud's arrays one after the other, as
/// floats: positions, scales, rotations, colours and each harmonic.
class CloudBuffers {
 public:
  /// Uploads those that are new, and returns the buffer of each cloud in the list.
  std::vector<graph::BufferRef> import(graph::Graph& graph, const SplatList& list,
                                       gpu::Uploader& uploader);

 private:
  std::map<std::shared_ptr<const Cloud>, gpu::OwnedBuffer> buffers_;
};

}  // namespace diorama::render::vulkan
