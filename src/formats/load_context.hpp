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
#include "formats/archive/archived_model.hpp"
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

  /// Returns the model within `archive`, in which alone all files are sought from then on. Their
  /// paths are then the names of entries.
  Bytes enter(std::unique_ptr<ZipArchive> archive);

  /// The name of the model's file, or of its entry in an archive.
  std::filesystem::path model_name() const;

  /// Where a file that was read lies, for messages.
  std::string describe(const File& file) const;

  /// Reads a file that the model names, once however often it is named, and warns if it had to
  /// guess. Throws as `PathResolver::resolve` and `read_file` do.
  File read(std::string_view name, const std::filesystem::path& named_in = {});

  /// The same for raw bytes, which no check of their contents can tell from a private file. Outside
  /// the model's folder, they need an asset root or one of `extensions`, which are in lower case.
  File read_raw(std::string_view name, std::span<const std::string_view> extensions);

  /// Notes a file that the model names, whether or not it comes to be read.
  void mention(std::string_view name, const std::filesystem::path& named_in = {});

  /// Notes an error that the reader goes on after, in case it is transient. `read` notes its own.
  void survive(const Error& error);

  /// Fills in what the load learned of files, and its warnings. Call it when no read is under way.
  void describe(SourceInfo& source);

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
  File read_resolved(std::filesystem::path path);
  Bytes unpack(const ZipArchive::Entry& entry);
  CachedFile& cache_entry(const std::filesystem::path& path);
  void resolve_mentions();

  PathResolver resolver_;
  std::optional<ArchivedModel> archived_;
  std::mutex cache_mutex_;
  std::map<std::filesystem::path, CachedFile> cache_;
  std::set<SourceInfo::Reference> references_;
  std::set<SourceInfo::Reference> mentions_;  // Unresolved.
  std::set<std::string> transient_errors_;
};

}  // namespace diorama
