#include "base/disk_cache.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "diorama/device.hpp"
#include "diorama/error.hpp"

namespace diorama {

namespace fs = std::filesystem;

namespace {

/// An entry is its bytes followed by their hash.
std::optional<Bytes> read_checked(const fs::path& path, Bytes (*read)(const fs::path&)) try {
  const Bytes file = read(path);
  if (file.size() < sizeof(uint64_t)) return std::nullopt;
  Bytes bytes = file.slice(0, file.size() - sizeof(uint64_t));
  if (hash_bytes(bytes) != load_unaligned<uint64_t>(bytes.end())) return std::nullopt;
  return bytes;
} catch (const Error&) {
  return std::nullopt;
}

bool is_named_by_hash(const fs::path& path) {
  constexpr size_t digits = 16;
  const std::string stem = path.stem();
  return stem.size() >= digits &&
         stem.find_first_not_of("0123456789abcdef", stem.size() - digits) == std::string::npos;
}

}  // namespace

fs::path default_cache_folder() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  if (fs::path folder = variable("DIORAMA_CACHE_DIR"); !folder.empty()) return folder;
  if (const fs::path base = variable("XDG_CACHE_HOME"); !base.empty()) return base / "diorama";
  if (const fs::path home = variable("HOME"); !home.empty()) return home / ".cache" / "diorama";
  return {};
}

std::optional<Bytes> read_cache_entry(const fs::path& path) {
  std::optional<Bytes> bytes = read_checked(path, read_file);
  if (bytes) mark_cache_entry_used(path);
  return bytes;
}

bool is_cache_entry(const fs::path& path) { return read_checked(path, map_file).has_value(); }

void mark_cache_entry_used(const fs::path& path) {
  std::error_code ignored;
  fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
}

void write_cache_entry(const fs::path& path, std::span<const std::byte> bytes) {
  const uint64_t hash = hash_bytes(bytes);
  std::vector<std::byte> file(bytes.size() + sizeof(hash));
  std::ranges::copy(bytes_of(hash), std::ranges::copy(bytes, file.begin()).out);
  std::error_code ignored;
  fs::create_directories(path.parent_path(), ignored);
  try {
    write_file(path, file);
  } catch (const Error&) {
    return;
  }
}

void trim_cache_folder(const fs::path& folder, uintmax_t most_bytes,
                       absl::FunctionRef<bool(const fs::path&)> is_ours) {
  struct Entry {
    fs::file_time_type used;
    uintmax_t size;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator file(folder, error), end; !error && file != end;
       file.increment(error)) {
    std::error_code vanished;
    if (!is_named_by_hash(*file) || !fs::is_regular_file(file->symlink_status(vanished))) continue;
    Entry entry{file->last_write_time(vanished), file->file_size(vanished), file->path()};
    if (!vanished) entries.push_back(std::move(entry));
  }
  std::ranges::sort(entries, std::greater(), &Entry::used);
  uintmax_t total = 0;
  for (const Entry& entry : entries) {
    // Contents are checked only before a removal, since that takes reading them.
    if (total + entry.size <= most_bytes) {
      total += entry.size;
    } else if (is_ours(entry.path)) {
      total = most_bytes;
      fs::remove(entry.path, error);
    }
  }
}

}  // namespace diorama
