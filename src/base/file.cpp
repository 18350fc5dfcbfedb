#include "base/file.hpp"

#include <atomic>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/fail.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

/// An open file whose errors name `shown_path`.
class File {
 public:
  File(const fs::path& path, int flags, const fs::path& shown_path)
      : path_(shown_path), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    check(descriptor_, (flags & O_WRONLY) != 0 ? "cannot write" : "cannot open");
  }
  ~File() { ::close(descriptor_); }
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  size_t regular_size() const {
    struct stat status{};
    check(::fstat(descriptor_, &status), "cannot read");
    if (S_ISDIR(status.st_mode)) fail("{}: is a folder, not a file", path_.string());
    if (!S_ISREG(status.st_mode)) fail("{}: is not a regular file", path_.string());
    return static_cast<size_t>(status.st_size);
  }

  void read(std::span<std::byte> bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno == EINTR) continue;
      check(count, "cannot read");
      if (count == 0) fail("{}: was truncated while it was being read", path_.string());
      bytes = bytes.subspan(static_cast<size_t>(count));
    }
  }

  void write(std::span<const std::byte> bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno == EINTR) continue;
      check(count, "cannot write");
      bytes = bytes.subspan(static_cast<size_t>(count));
    }
  }

  void flush() const { check(::fdatasync(descriptor_), "cannot write"); }

 private:
  void check(ssize_t result, std::string_view action) const {
    if (result < 0) {
      const std::string cause = std::generic_category().message(errno);
      fail("{}: {}: {}", path_.string(), action, cause);
    }
  }

  const fs::path& path_;
  int descriptor_;
};

/// Unlike `fs::canonical`, this follows a link whose target does not exist yet.
fs::path follow_links(const fs::path& path) {
  constexpr int most_links = 40;
  fs::path target = path;
  for (int links = 0; links <= most_links; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link) return target;
    target = target.parent_path() / next;
  }
  fail("{}: cannot write: its symbolic links form a loop", path.string());
}

fs::path temporary_beside(const fs::path& target) {
  static std::atomic<unsigned> counter = 0;
  return target.parent_path() / fmt::format(".diorama-{}-{}.tmp", ::getpid(), counter++);
}

}  // namespace

Bytes read_file(const fs::path& path) {
  // Without O_NONBLOCK, opening a named pipe waits for a writer.
  const File file(path, O_RDONLY | O_NONBLOCK, path);
  const size_t size = file.regular_size();
  try {
    return Bytes::build(size, [&](std::span<std::byte> bytes) { file.read(bytes); });
  } catch (const std::bad_alloc&) {
    fail("{}: its {} bytes do not fit in memory", path.string(), size);
  }
}

void write_file(const fs::path& path, std::span<const std::byte> bytes) {
  std::error_code error;
  const fs::file_status existing = fs::status(path, error);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    File(path, O_WRONLY, path).write(bytes);
    return;
  }
  const fs::path target = follow_links(path);
  const fs::path temporary = temporary_beside(target);
  const File file(temporary, O_WRONLY | O_CREAT | O_EXCL, path);
  try {
    file.write(bytes);
    file.flush();
    if (fs::exists(existing)) fs::permissions(temporary, existing.permissions(), error);
    fs::rename(temporary, target, error);
    if (error) fail("{}: cannot write: {}", path.string(), error.message());
  } catch (...) {
    fs::remove(temporary, error);
    throw;
  }
}

}  // namespace diorama
