#pragma once

#include "diorama/image.hpp"
#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "render/frame_data.h"

namespace diorama::render {

/// Host memory that receives one frame's picture and counters. It can be used again once read.
class Readback {
 public:
  /// `picture` must have the Vulkan format that matches `format`.
  void add_copy(graph::Graph& graph, gpu::Resources& resources, graph::ImageRef picture,
                PixelFormat format, graph::BufferRef counters);

  /// Call these only when the frame has finished.
  Image image() const;
  Counters counters() const;

 private:
  gpu::OwnedBuffer buffer_;  // The pixels, then the counters.
  Image shape_;
  size_t image_size_ = 0;
};

}  // namespace diorama::render
