#include "cache/fingerprint.hpp"

#include <array>
#include <ctime>

#include <sys/stat.h>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "diorama/error.hpp"

namespace diorama {
namespace {

constexpr int64_t second = 1'000'000'000;

int64_t nanoseconds(const timespec& time) { return time.tv_sec * second + time.tv_nsec; }

struct Status {
  int64_t changed;  // Unlike the time of modification, no program can set this back.
  uint64_t stamp;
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

}  // namespace

bool Fingerprint::still_matches() const {
  const std::optional<Status> status = status_of(path);
  return status && (status->stamp == stamp || hash_contents(path) == contents);
}

int64_t file_clock_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  return nanoseconds(now);
}

std::optional<Fingerprint> take_fingerprint(const std::filesystem::path& path,
                                            int64_t unchanged_since) {
  constexpr int64_t coarsest_tick = 2 * second;  // FAT's.
  const std::optional<uint64_t> contents = hash_contents(path);
  const std::optional<Status> status = status_of(path);
  if (!contents || !status || status->changed > unchanged_since) return std::nullopt;
  return Fingerprint{path, *contents,
                     status->changed < unchanged_since - coarsest_tick ? status->stamp : 0};
}

}  // namespace diorama
