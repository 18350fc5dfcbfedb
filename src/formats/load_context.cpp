#include "formats/load_context.hpp"

#include <absl/cleanup/cleanup.h>

#include "base/file.hpp"

namespace diorama {

namespace fs = std::filesystem;

LoadContext::LoadContext(fs::path model_path, const LoadOptions& load_options)
    : model(std::move(model_path)), options(load_options), resolver_(model, options.asset_root) {}

LoadContext::File LoadContext::read(std::string_view name) {
  fs::path path = resolve(name);
  CachedFile& file = cache_entry(path);
  const std::scoped_lock lock(file.mutex);
  if (!file.bytes) {
    file.bytes = read_file(path);
    budget.add_input(file.bytes->size());
  }
  return {std::move(path), *file.bytes};
}

std::vector<fs::path> LoadContext::files() const {
  std::vector<fs::path> paths = {model};
  for (const auto& [path, file] : cache_) {
    if (file.bytes) paths.push_back(path);
  }
  return paths;
}

fs::path LoadContext::resolve(std::string_view name) {
  SourceInfo::Reference reference{std::string(name)};
  const absl::Cleanup note = [&] {
    const std::scoped_lock lock(cache_mutex_);
    references_.insert(reference);
  };
  reference.found = resolver_.resolve(name);
  return reference.found;
}

LoadContext::CachedFile& LoadContext::cache_entry(const fs::path& path) {
  const std::scoped_lock lock(cache_mutex_);
  return cache_[path];
}

}  // namespace diorama
