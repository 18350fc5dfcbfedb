#include "gpu/pipelines.hpp"

#include <fmt/core.h>

#include "base/bytes.hpp"
#include "base/disk_cache.hpp"
#include "base/fail.hpp"
#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace diorama::gpu {
namespace {

constexpr uintmax_t most_cache_bytes = 128 << 20;

/// Each device and driver has a file of its own, so no driver is handed another's data.
std::string cache_file_name(const VkPhysicalDeviceProperties& device) {
  return fmt::format("{:04x}-{:04x}-{:016x}", device.vendorID, device.deviceID,
                     hash_bytes(bytes_of(device.pipelineCacheUUID), device.driverVersion));
}

}  // namespace

Pipelines::Pipelines(const Device& device, const Layouts& layouts,
                     const std::filesystem::path& cache_folder)
    : device_(device), layouts_(layouts) {
  Bytes saved;
  if (!cache_folder.empty()) {
    cache_file_ = cache_folder / "pipelines" / cache_file_name(device.adapter().properties);
    saved = read_cache_entry(cache_file_).value_or(Bytes());
  }
  saved_size_ = saved.size();
  const VkPipelineCacheCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                                       .initialDataSize = saved.size(),
                                       .pInitialData = saved.data()};
  cache_ = create(device.handle(), vkCreatePipelineCache, vkDestroyPipelineCache, info);
}

void Pipelines::prepare(std::span<const PipelineDesc* const> descs) {
  Compiled fresh;
  for (const PipelineDesc* desc : descs) {
    if (!compiled_.contains(*desc)) fresh.try_emplace(*desc);
  }
  if (fresh.empty()) return;
  compile(fresh, replaced_);
  compiled_.merge(fresh);
  save_cache();
}

const Shader& Pipelines::keep_shader(std::span<const uint32_t> code) {
  auto& [words, shader] = *kept_shaders_.try_emplace({code.begin(), code.end()}).first;
  return shader = {"a custom pass", words};
}

void Pipelines::replace_shader(const std::string& name, std::vector<uint32_t> code) {
  if (!is_spirv(code)) fail(ErrorKind::usage, "the code for {} is not SPIR-V", name);
  ShaderCodes replaced = replaced_;
  replaced[name] = std::move(code);
  Compiled fresh;
  for (const auto& [desc, pipeline] : compiled_) {
    if (uses_shader(desc, name)) fresh.try_emplace(desc);
  }
  compile(fresh, replaced);
  fresh.merge(compiled_);
  compiled_ = std::move(fresh);
  replaced_ = std::move(replaced);
}

void Pipelines::compile(Compiled& pipelines, const ShaderCodes& replaced) const {
  std::vector<Compiled::value_type*> work;
  for (auto& entry : pipelines) work.push_back(&entry);
  parallel_for(work.size(), [&](size_t i) {
    work[i]->second =
        compile_pipeline({device_, cache_.get(), layouts_.pipeline(), replaced}, work[i]->first);
  });
}

void Pipelines::save_cache() {
  if (cache_file_.empty()) return;
  size_t size = 0;
  vkGetPipelineCacheData(device_.handle(), cache_.get(), &size, nullptr);
  if (size == saved_size_) return;
  std::vector<std::byte> data(size);
  if (vkGetPipelineCacheData(device_.handle(), cache_.get(), &size, data.data()) != VK_SUCCESS) {
    return;
  }
  write_cache_entry(cache_file_, std::span(data).first(size));
  trim_cache_folder(cache_file_.parent_path(), most_cache_bytes);
  saved_size_ = size;
}

}  // namespace diorama::gpu
