#pragma once

#include "diorama/vulkan.hpp"
#include "graph/executor.hpp"
#include "vulkan/culling/culling_setup.hpp"
#include "vulkan/passes/readback/readback.hpp"
#include "vulkan/passes/transparency/transparency.hpp"

namespace diorama::render::vulkan {

/// Builds and submits the graphs of frames, and holds what one frame hands to the next.
class FrameRunner {
 public:
  explicit FrameRunner(gpu::Context& context) : context_(context) {}

  GpuScene& scene() { return scene_; }

  /// Brings the device up to date with `plan`, which must outlive the result, like `graph`.
  Frame begin_frame(graph::Graph& graph, const Plan& plan);

  /// These two are `BackEnd`'s. Without a `target`, the picture is read back.
  std::unique_ptr<RunningFrame> draw(const Plan& plan, const VulkanTarget* target);
  std::vector<float> survey_textures(const Plan& plan);

  /// Drops all that effects have kept.
  void forget() { lasting_.clear(); }

  uint64_t bytes_uploaded() const { return context_.uploader.bytes_written() - environment_bytes_; }

 private:
  class Submitted;

  gpu::Context& context_;
  graph::Executor executor_{context_};
  GpuScene scene_{context_};
  GpuEnvironment environment_{context_};
  uint64_t environment_bytes_ = 0;
  Lasting lasting_;
  CullingBudget culling_budget_{context_.device.capabilities()};
  FragmentBudget fragment_budget_{context_.device.capabilities()};
  Revision side_overflow_ = 0;
  uint32_t shadow_maps_drawn_ = 0;  // Since the last picture.
  uint64_t resources_reported_ = 0;
  DrawLimits draw_limits_;
  SpareReadbacks spare_pictures_;
  SpareReadbacks spare_feedback_;
};

}  // namespace diorama::render::vulkan
