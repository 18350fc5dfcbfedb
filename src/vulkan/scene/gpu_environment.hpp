#pragma once

#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "plan/frame/plan.hpp"

namespace diorama::render::vulkan {

inline constexpr gpu::SamplerDesc panorama_sampler{.wrap_u = VK_SAMPLER_ADDRESS_MODE_REPEAT};

/// An environment as the passes of one frame see it.
struct FrameEnvironment {
  graph::ImageRef reflection;
  graph::ImageRef irradiance;
  graph::ImageRef albedo_table;
  graph::ImageRef panorama;  ///< The unfiltered image. These two may be null unless it is needed.
  graph::BufferRef table;
  float panorama_scale = 1.0F;  ///< Multiplies its texels.
};

/// The device's copy of an environment.
class GpuEnvironment {
 public:
  explicit GpuEnvironment(gpu::Context& context) : context_(context) {}

  /// Uploads whatever the plan needs and the device lacks.
  FrameEnvironment import(graph::Graph& graph, const Plan& plan);

 private:
  void upload_maps(const Environment& environment);
  void upload_unfiltered(const Plan& plan);

  gpu::Context& context_;
  Revision revision_ = 0;
  gpu::OwnedImage reflection_;
  gpu::OwnedImage irradiance_;
  gpu::OwnedImage albedo_table_;
  gpu::OwnedImage panorama_;
  gpu::OwnedBuffer light_table_;
  float panorama_scale_ = 1.0F;
};

}  // namespace diorama::render::vulkan
