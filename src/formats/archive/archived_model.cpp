#include "formats/archive/archived_model.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "formats/encoding.hpp"
#include "formats/file_names.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;
using Entry = ZipArchive::Entry;

/// macOS adds a hidden namesake of each file.
bool is_hidden(const Entry& entry) {
  return entry.name.starts_with("__MACOSX/") || fs::path(entry.name).filename().native()[0] == '.';
}

bool is_archive(const Entry& entry) { return fold_name(entry.name).ends_with(".zip"); }

std::string list_names(std::span<const Entry* const> entries) {
  constexpr size_t most = 8;
  std::string names;
  for (const Entry* entry : entries.first(std::min(entries.size(), most)))
    names += (names.empty() ? "" : ", ") + quote(entry->name);
  return entries.size() > most ? fmt::format("{} and {} more", names, entries.size() - most)
                               : names;
}

size_t shared_ending(const std::string& a, const std::string& b) {
  return std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
}

}  // namespace

ArchivedModel::ArchivedModel(std::unique_ptr<ZipArchive> archive, const std::string& wanted,
                             Warnings& warnings)
    : archive_(std::move(archive)) {
  // Some sites wrap the author's own archive, with the textures beside it.
  if (wanted.empty() ? list_models().empty() : archive_->find(wanted) == nullptr) {
    std::vector<Entry> nested;
    for (const auto& [folded, entry] : archive_->entries()) {
      if (is_archive(entry) && !is_hidden(entry)) nested.push_back(entry);
    }
    for (const Entry& entry : nested) archive_->open_nested(entry);
  }
  const std::vector<const Entry*> models = list_models();
  if (wanted.empty() && models.empty())
    fail(ErrorKind::unsupported, "is a ZIP archive that holds no model");
  model_ = wanted.empty() ? models.front() : archive_->find(wanted);
  if (model_ == nullptr) {
    fail(ErrorKind::usage, "has no entry {}; its models are: {}", quote(wanted),
         models.empty() ? "none" : list_names(models));
  }
  if (wanted.empty() && models.size() > 1) {
    warnings.add("using {}; --archive-entry can name another of its models: {}",
                 quote(model_->name), list_names(std::span(models).subspan(1)));
  }
  for (const auto& [folded, entry] : archive_->entries()) {
    if (!is_hidden(entry)) by_stem_.emplace(fs::path(folded).stem(), &entry);
  }
}

std::vector<const Entry*> ArchivedModel::list_models() const {
  std::vector<const Entry*> models;
  for (const auto& [folded, entry] : archive_->entries()) {
    if (format_rank(entry.name) && !is_archive(entry) && !is_hidden(entry))
      models.push_back(&entry);
  }
  std::ranges::stable_sort(models, {}, [](const Entry* entry) {
    return std::pair(format_rank(entry->name), UINT64_MAX - entry->claimed_size);
  });
  return models;
}

/// Anywhere in the archive, the namesake whose folders agree best, or else the image in another
/// format.
const Entry* ArchivedModel::guess(std::string_view name) const {
  std::string folded = fold_name(utf8_or_western(percent_decode(name)));
  std::ranges::replace(folded, '\\', '/');
  const fs::path wanted = folded;
  const Entry* best = nullptr;
  size_t best_score = 0;
  for (auto [one, end] = by_stem_.equal_range(wanted.stem()); one != end; ++one) {
    const fs::path candidate = fold_name(one->second->name);
    const bool is_converted = is_image_file_name(wanted) && is_image_file_name(candidate);
    const size_t score = candidate.filename() == wanted.filename()
                             ? 1 + shared_ending(folded, candidate)
                             : static_cast<size_t>(is_converted);
    if (score > best_score) std::tie(best, best_score) = std::pair(one->second, score);
  }
  return best;
}

const Entry& ArchivedModel::resolve(std::string_view name, const fs::path& named_in,
                                    Warnings& warnings) const {
  const fs::path folder = (named_in.empty() ? fs::path(model_->name) : named_in).parent_path();
  if (const Entry* const exact = archive_->find(folder.native() + "/" + std::string(name)))
    return *exact;
  const std::string shown = quote(utf8_or_western(name));
  const Entry* const guessed = guess(name);
  if (guessed == nullptr) fail("{} not found in the archive", shown);
  warnings.add("{} not found; using {}", shown, quote(guessed->name));
  return *guessed;
}

}  // namespace diorama
