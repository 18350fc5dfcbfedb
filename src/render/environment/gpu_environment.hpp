#pragma once

#include <filesystem>

#include "diorama/image.hpp"
#include "diorama/progress.hpp"
#include "gpu/context.hpp"
#include "graph/graph.hpp"
#include "render/environment/sources.hpp"

namespace diorama::render {

inline constexpr gpu::SamplerDesc panorama_sampler{.wrap_u = VK_SAMPLER_ADDRESS_MODE_REPEAT};

/// What a frame needs beyond the filtered maps. Each includes the one before.
enum class EnvironmentNeeds : uint8_t { maps, panorama, light_table };

/// An environment as the passes of one frame see it.
struct FrameEnvironment {
  graph::ImageRef reflection;
  graph::ImageRef irradiance;
  graph::ImageRef albedo_table;
  graph::ImageRef panorama;  ///< The unfiltered image. These two are null unless asked for.
  graph::BufferRef table;
  EnvironmentSources sources;
  float panorama_scale = 1.0F;  ///< Multiplies its texels.
};

/// Keeps one environment on the device. Each is prefiltered once, and then found in the cache.
class GpuEnvironment {
 public:
  /// An empty `cache_folder` keeps nothing on disk.
  GpuEnvironment(gpu::Context& context, const std::filesystem::path& cache_folder);

  /// An empty `image` is the built-in studio. Costs nothing if it is the same as last time.
  void update(const Image& image, EnvironmentNeeds needs, const ProgressCallback& progress);

  FrameEnvironment import(graph::Graph& graph) const;

 private:
  Bytes find_or_prefilter(const Image& image, const ProgressCallback& progress) const;
  gpu::OwnedImage upload(const std::string& name, gpu::ImageDesc desc,
                         std::span<const std::byte>& texels);

  gpu::Context& context_;
  std::filesystem::path cache_folder_;
  Image source_;
  EnvironmentSources sources_;
  gpu::OwnedImage reflection_;
  gpu::OwnedImage irradiance_;
  gpu::OwnedImage albedo_table_;
  gpu::OwnedImage panorama_;
  gpu::OwnedBuffer light_table_;
  float panorama_scale_ = 1.0F;
};

}  // namespace diorama::render
