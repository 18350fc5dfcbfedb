#pragma once

#include "render/frame_view.hpp"
#include "render/scene/gpu_scene.hpp"

namespace diorama::render {

/// What survives culling, in the scene's order of drawing whichever thread found it first, so
/// that coincident surfaces always resolve the same way.
struct DrawLists {
  graph::BufferRef instances;  ///< `InstanceData`.
  graph::BufferRef commands;   ///< Each bucket's start at its `first_batch`.
  graph::BufferRef counts;     ///< Of commands, by bucket.
};

/// The modes differ only in who decides what is visible. Adds what it keeps to `counters`.
DrawLists add_culling(graph::Graph& graph, const FrameScene& scene, const FrameView& view,
                      graph::BufferRef counters, const Options::Culling& options);

}  // namespace diorama::render
