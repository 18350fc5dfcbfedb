#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "gpu/layouts.hpp"
#include "gpu/pipeline_desc.hpp"

namespace diorama::gpu {

/// Compiles each distinct pipeline once and keeps it, with the driver's cache on disk.
class Pipelines {
 public:
  /// An empty `cache_folder` keeps nothing on disk.
  Pipelines(const Device& device, const Layouts& layouts,
            const std::filesystem::path& cache_folder);

  /// Compiles those of `descs` that are new, in parallel, and saves the cache if it grew.
  void prepare(std::span<const PipelineDesc* const> descs);

  /// A pipeline that was prepared.
  VkPipeline operator[](const PipelineDesc& desc) const { return compiled_.at(desc).get(); }

  size_t size() const { return compiled_.size(); }

 private:
  void save_cache();

  const Device& device_;
  const Layouts& layouts_;
  std::filesystem::path cache_file_;
  size_t saved_size_ = 0;
  Unique<VkPipelineCache> cache_;
  std::map<PipelineDesc, Unique<VkPipeline>> compiled_;
};

}  // namespace diorama::gpu
