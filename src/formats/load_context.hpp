#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "base/warnings.hpp"
#include "diorama/load.hpp"
#include "formats/budget.hpp"
#include "formats/path_resolver.hpp"

namespace diorama {

/// What the reader of any format works with during one load. Safe from any thread. A reader's
/// errors and warnings leave out the model's name, which `load_scene` puts before them.
class LoadContext {
 public:
  struct File {
    std::filesystem::path path;
    Bytes bytes;
  };

  /// `load_options` must outlive the context.
  LoadContext(std::filesystem::path model_path, const LoadOptions& load_options);

  /// Reads a file that the model names, once however often it is named, and warns if it had to
  /// guess. Throws as `PathResolver::resolve` and `read_file` do.
  File read(std::string_view name, const std::filesystem::path& named_in = {});

  /// The model, then the files that were read, sorted. Call it when no read is under way.
  std::vector<std::filesystem::path> files() const;

  /// Every name that `read` was given, sorted. The bake cache resolves them again to learn whether
  /// a file has since appeared that would be taken instead.
  std::vector<SourceInfo::Reference> references() const {
    return {references_.begin(), references_.end()};
  }

  const std::filesystem::path model;
  const LoadOptions& options;
  Warnings warnings;
  Budget budget;

 private:
  struct CachedFile {
    std::mutex mutex;
    std::optional<Bytes> bytes;
  };

  std::filesystem::path resolve(std::string_view name, const std::filesystem::path& named_in);
  CachedFile& cache_entry(const std::filesystem::path& path);

  PathResolver resolver_;
  std::mutex cache_mutex_;
  std::map<std::filesystem::path, CachedFile> cache_;
  std::set<SourceInfo::Reference> references_;
};

}  // namespace diorama
