#include "diorama/source_stamp.hpp"

#include <algorithm>
#include <array>
#include <ctime>

#include <sys/stat.h>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "formats/path_resolver.hpp"

namespace diorama {
namespace {

constexpr int64_t second = 1'000'000'000;

int64_t nanoseconds(const timespec& time) { return time.tv_sec * second + time.tv_nsec; }

struct Status {
  int64_t changed;  // Unlike the time of modification, no program can set this back.
  uint64_t hash;
};

std::optional<Status> status_of(const std::filesystem::path& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  const std::array<int64_t, 4> facts{status.st_size, nanoseconds(status.st_mtim),
                                     nanoseconds(status.st_ctim),
                                     static_cast<int64_t>(status.st_ino)};
  return Status{nanoseconds(status.st_ctim), hash_bytes(bytes_of(facts)) | 1};
}

std::optional<uint64_t> hash_contents(const std::filesystem::path& path) {
  try {
    return hash_bytes(read_file(path));
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Links in its folders are resolved, but not one that it is itself, since the files that a model
/// names are sought beside that.
std::filesystem::path place_of(const std::filesystem::path& file) {
  std::error_code ignored;
  return weakly_canonical(absolute(file, ignored).parent_path(), ignored) / file.filename();
}

}  // namespace

std::optional<Fingerprint> Fingerprint::take(
    const std::filesystem::path& path, std::chrono::system_clock::time_point unchanged_since) {
  constexpr int64_t coarsest_tick = 2 * second;  // FAT's.
  const int64_t since = std::chrono::nanoseconds(unchanged_since.time_since_epoch()).count();
  const std::optional<uint64_t> contents = hash_contents(path);
  const std::optional<Status> status = status_of(path);
  if (!contents || !status || status->changed > since) return std::nullopt;
  return Fingerprint{place_of(path), *contents,
                     status->changed < since - coarsest_tick ? status->hash : 0};
}

bool Fingerprint::still_matches() const {
  const std::optional<Status> now = status_of(path);
  return now && (now->hash == status || hash_contents(path) == contents);
}

std::optional<SourceStamp> SourceStamp::take(const SourceInfo& source,
                                             std::chrono::system_clock::time_point load_start) {
  if (!source.transient_errors.empty()) return std::nullopt;
  SourceStamp stamp{.references = source.references};
  for (const std::filesystem::path& file : source.files) {
    const std::optional<Fingerprint> fingerprint = Fingerprint::take(file, load_start);
    if (!fingerprint) return std::nullopt;
    stamp.files.push_back(*fingerprint);
  }
  return stamp;
}

bool SourceStamp::is_current(const std::filesystem::path& model, const LoadOptions& options) const {
  if (files.empty() || files.front().path != place_of(model)) return false;
  const PathResolver resolver(model, options.asset_root);
  return std::ranges::all_of(files, &Fingerprint::still_matches) &&
         std::ranges::all_of(
             references, [&](const auto& reference) { return resolver.still_holds(reference); });
}

}  // namespace diorama
