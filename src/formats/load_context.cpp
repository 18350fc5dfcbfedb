#include "formats/load_context.hpp"

#include <absl/cleanup/cleanup.h>

#include "base/fail.hpp"
#include "base/file.hpp"
#include "formats/encoding.hpp"
#include "formats/file_names.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace diorama {

namespace fs = std::filesystem;

LoadContext::LoadContext(fs::path model_path, const LoadOptions& load_options)
    : model(std::move(model_path)), options(load_options), resolver_(model, options.asset_root) {}

Bytes LoadContext::enter(std::unique_ptr<ZipArchive> archive) {
  return unpack(archived_.emplace(std::move(archive), options.archive_entry, warnings).model());
}

fs::path LoadContext::model_name() const {
  return (archived_ ? fs::path(archived_->model().name) : model).filename();
}

std::string LoadContext::describe(const File& file) const {
  return archived_ ? model.string() + ": " + quote(file.path.native()) : file.path.string();
}

Bytes LoadContext::unpack(const ZipArchive::Entry& entry) {
  const Bytes bytes = archived_->read(entry);
  budget.add_input(bytes.size() / usual_compression);
  return bytes;
}

LoadContext::File LoadContext::read(std::string_view name, const fs::path& named_in) try {
  return read_resolved(resolve(name, named_in));
} catch (const Error& error) {
  survive(error);
  throw;
}

LoadContext::File LoadContext::read_raw(std::string_view name,
                                        std::span<const std::string_view> extensions) {
  // The resolved name counts, since a link can be called anything.
  fs::path path = resolve(name, {});
  if (!archived_ && options.asset_root.empty() && !resolver_.is_beside_model(path) &&
      std::ranges::count(extensions, lower_case_extension(path)) == 0) {
    fail(
        "{} leads to {}, which lies outside the model's folder and does not end in {}; if you "
        "trust the model, give an asset root (--asset-root) that holds it",
        quote(name), path.string(), extensions.front());
  }
  return read_resolved(std::move(path));
}

LoadContext::File LoadContext::read_resolved(fs::path path) {
  CachedFile& file = cache_entry(path);
  const std::scoped_lock lock(file.mutex);
  if (!file.bytes && archived_) file.bytes = unpack(archived_->entry(path.native()));
  if (!file.bytes) {
    file.bytes = read_file(path);
    budget.add_input(file.bytes->size());
  }
  return {std::move(path), *file.bytes};
}

void LoadContext::mention(std::string_view name, const fs::path& named_in) {
  const std::scoped_lock lock(cache_mutex_);
  if (!name.empty() && !archived_) mentions_.insert({std::string(name), named_in});
}

void LoadContext::survive(const Error& error) {
  const std::scoped_lock lock(cache_mutex_);
  if (is_transient(error)) transient_errors_.insert(error.what());
}

void LoadContext::describe(SourceInfo& source) {
  source.files = {model};
  for (const auto& [path, file] : cache_) {
    if (!file.bytes || archived_) continue;
    source.files.push_back(path);
    if (!resolver_.is_beside_model(path)) source.outside_files.push_back(path);
  }
  resolve_mentions();
  source.references.assign(references_.begin(), references_.end());
  source.transient_errors.assign(transient_errors_.begin(), transient_errors_.end());
  for (const std::string& warning : warnings.take())
    source.warnings.push_back(fmt::format("{}: {}", model.string(), warning));
}

void LoadContext::resolve_mentions() {
  for (const SourceInfo::Reference& read : references_) mentions_.erase({read.name, read.named_in});
  for (const SourceInfo::Reference& unread : mentions_) {
    try {
      references_.insert(
          {unread.name, unread.named_in, resolver_.resolve(unread.name, unread.named_in).path});
    } catch (const Error&) {
      continue;  // Nothing needs it, so its absence is no fault.
    }
  }
}

fs::path LoadContext::resolve(std::string_view name, const fs::path& named_in) {
  if (archived_) return archived_->resolve(name, named_in, warnings).name;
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
