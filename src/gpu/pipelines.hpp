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

  /// A shader with this code that lasts as long as its pipelines, which know it by its address.
  const Shader& keep_shader(std::span<const uint32_t> code);

  /// Uses `code` for the shader called `name` from now on, and compiles its pipelines again. If one
  /// fails, nothing changes. No work may be pending.
  void replace_shader(const std::string& name, std::vector<uint32_t> code);

  size_t size() const { return compiled_.size(); }

 private:
  using Compiled = std::map<PipelineDesc, Unique<VkPipeline>>;

  void compile(Compiled& pipelines, const ShaderCodes& replaced) const;
  void save_cache();

  const Device& device_;
  const Layouts& layouts_;
  std::filesystem::path cache_file_;
  size_t saved_size_ = 0;
  Unique<VkPipelineCache> cache_;
  std::map<std::vector<uint32_t>, Shader> kept_shaders_;
  Compiled compiled_;
  ShaderCodes replaced_;
};

}  // namespace diorama::gpu
