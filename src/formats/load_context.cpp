#include "formats/load_context.hpp"

#include <absl/cleanup/cleanup.h>

#include "base/file.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace diorama {

namespace fs = std::filesystem;

LoadContext::LoadContext(fs::path model_path, const LoadOptions& load_options)
    : model(std::move(model_path)), options(load_options), resolver_(model, options.asset_root) {}

LoadContext::File LoadContext::read(std::string_view name, const fs::path& named_in) {
  fs::path path = resolve(name, named_in);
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

fs::path LoadContext::resolve(std::string_view name, const fs::path& named_in) {
  SourceInfo::Reference reference{std::string(name), named_in};
  const absl::Cleanup note = [&] {
    const std::scoped_lock lock(cache_mutex_);
    references_.insert(reference);
  };
  const PathResolver::Found found = resolver_.resolve(name, named_in);
  if (found.guessed) {
    std::error_code ignored;
    const fs::path shown = fs::proximate(found.path, fs::absolute(model).parent_path(), ignored);
    warnings.add("{} not found; using {}", quote(utf8_or_western(name)),
                 utf8_or_western(shown.native()));
  }
  reference.found = found.path;
  return found.path;
}

LoadContext::CachedFile& LoadContext::cache_entry(const fs::path& path) {
  const std::scoped_lock lock(cache_mutex_);
  return cache_[path];
}

}  // namespace diorama
