#include "base/file.hpp"

#include <algorithm>
#include <cerrno>
#include <climits>
#include <random>
#include <system_error>
#include <vector>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/fail.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

void check_call(ssize_t result, const fs::path& path, std::string_view action) {
  if (result >= 0) return;
  const int cause = errno;
  fail(kind_of_errno(cause), "{}: {}: {}", path.string(), action,
       cause == ENOMEM ? "out of memory" : std::generic_category().message(cause));
}

int open_file(const fs::path& path, int flags) {
  return ::open(path.c_str(), flags | O_CLOEXEC, 0666);
}

/// A file open for reading.
class InputFile {
 public:
  // Without O_NONBLOCK, opening a named pipe waits for a writer.
  explicit InputFile(const fs::path& path)
      : path_(path), descriptor_(open_file(path, O_RDONLY | O_NONBLOCK)) {
    check_call(descriptor_, path_, "cannot open");
  }
  ~InputFile() { ::close(descriptor_); }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  Bytes read() const {
    const size_t size = regular_size();
    try {
      return Bytes::build(size, [&](std::span<std::byte> bytes) { read_into(bytes); });
    } catch (const std::bad_alloc&) {
      fail(ErrorKind::out_of_memory, "{}: out of memory for its {} bytes", path_.string(), size);
    }
  }

  Bytes map() const {
    const size_t size = regular_size();
    void* address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor_, 0);
    if (address == MAP_FAILED) return read();
    const std::shared_ptr<void> owner(address, [size](void* mapped) { ::munmap(mapped, size); });
    return {owner, {static_cast<const std::byte*>(address), size}};
  }

 private:
  size_t regular_size() const {
    struct stat status{};
    check_call(::fstat(descriptor_, &status), path_, "cannot read");
    if (S_ISDIR(status.st_mode)) fail("{}: is a folder, not a file", path_.string());
    if (!S_ISREG(status.st_mode)) fail("{}: is not a regular file", path_.string());
    return static_cast<size_t>(status.st_size);
  }

  void read_into(std::span<std::byte> bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
      if (count < 0 && errno == EINTR) continue;
      check_call(count, path_, "cannot read");
      if (count == 0)
        fail(ErrorKind::io, "{}: was truncated while it was being read", path_.string());
      bytes = bytes.subspan(static_cast<size_t>(count));
    }
  }

  const fs::path& path_;
  int descriptor_;
};

/// Whether a link stands for a file that is open already, as the one behind /dev/stdout does.
bool names_a_descriptor(const fs::path& link) {
  struct statfs system{};
  return ::statfs((link.parent_path() / ".").c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

/// The regular file that writing to `path` replaces or makes, or nothing for a stream. Unlike
/// `fs::canonical`, this follows a link whose target does not exist yet.
fs::path find_target(const fs::path& path, const fs::file_status& existing) {
  if (fs::exists(existing) && !fs::is_regular_file(existing)) return {};
  constexpr int most_links = 40;
  fs::path target = path;
  for (int links = 0; links <= most_links; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link) return target;
    if (names_a_descriptor(target)) return {};
    target = target.parent_path() / next;
  }
  fail(ErrorKind::io, "{}: cannot write: its symbolic links form a loop", path.string());
}

/// Random, because processes in different containers may share both a folder and an id.
fs::path temporary_beside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() / fmt::format(".diorama-{:08x}{:08x}.tmp", random(), random());
}

constexpr std::string_view open_files = "/proc/self/fd/";

/// The same bytes in runs of `size`. The last is shorter, or empty.
std::vector<std::vector<Bytes>> split_evenly(std::span<const Bytes> pieces, size_t size) {
  std::vector<std::vector<Bytes>> runs(1);
  size_t room = size;
  for (Bytes rest : pieces) {
    for (; rest.size() >= room; room = size) {
      runs.back().push_back(rest.slice(0, room));
      rest = rest.slice(room, rest.size() - room);
      runs.emplace_back();
    }
    runs.back().push_back(rest);
    room -= rest.size();
  }
  return runs;
}

}  // namespace

Bytes read_file(const fs::path& path) { return InputFile(path).read(); }

Bytes map_file(const fs::path& path) { return InputFile(path).map(); }

PendingFile::PendingFile(fs::path path) : path_(std::move(path)) {
  std::error_code ignored;
  const fs::file_status existing = fs::status(path_, ignored);
  target_ = find_target(path_, existing);
  if (target_.empty()) {
    descriptor_ = open_file(path_, O_WRONLY | (fs::is_regular_file(existing) ? O_APPEND : 0));
  } else {
    temporary_ = temporary_beside(target_);
    // A file with no name yet leaves nothing behind if the process is killed.
    if (fs::exists(open_files, ignored)) {
      descriptor_ = open_file(target_.parent_path() / ".", O_WRONLY | O_TMPFILE);
    }
    is_named_ = descriptor_ < 0;
    if (is_named_) descriptor_ = open_file(temporary_, O_WRONLY | O_CREAT | O_EXCL);
    if (descriptor_ >= 0 && fs::exists(existing)) {
      ::fchmod(descriptor_, static_cast<mode_t>(existing.permissions()));
    }
  }
  check_call(descriptor_, path_, "cannot write");
}

PendingFile::~PendingFile() {
  ::close(descriptor_);
  if (is_named_) ::unlink(temporary_.c_str());
}

void PendingFile::write(std::span<const Bytes> pieces) {
  std::vector<iovec> parts;
  for (const Bytes& piece : pieces) {
    if (!piece.empty()) parts.push_back({const_cast<std::byte*>(piece.data()), piece.size()});
  }
  for (std::span<iovec> rest = parts; !rest.empty();) {
    const ssize_t count = ::writev(descriptor_, rest.data(), std::min<int>(rest.size(), IOV_MAX));
    if (count < 0 && errno == EINTR) continue;
    check_call(count, path_, "cannot write");
    auto written = static_cast<size_t>(count);
    for (; !rest.empty() && written >= rest.front().iov_len; rest = rest.subspan(1)) {
      written -= rest.front().iov_len;
    }
    if (rest.empty()) break;
    rest.front() = {static_cast<std::byte*>(rest.front().iov_base) + written,
                    rest.front().iov_len - written};
  }
  if (!target_.empty()) check_call(::fdatasync(descriptor_), path_, "cannot write");
}

void PendingFile::write_uncached(std::span<const Bytes> pieces) {
  if (target_.empty()) return write(pieces);
  std::vector<Bytes> rest(pieces.begin(), pieces.end());
  // Whatever the file system refuses, or takes only in part, is left for the usual way.
  if (::fcntl(descriptor_, F_SETFL, O_DIRECT) == 0) {
    for (Bytes& piece : rest) {
      const ssize_t count =
          ::write(descriptor_, piece.data(), piece.size() - piece.size() % disk_block);
      if (count > 0) piece = piece.slice(count, piece.size() - count);
      if (!piece.empty()) break;
    }
    check_call(::fcntl(descriptor_, F_SETFL, 0), path_, "cannot write");
  }
  write(rest);
  ::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);  // Only a hint.
}

void PendingFile::commit() {
  if (target_.empty()) return;
  if (!is_named_) {
    const std::string self = fmt::format("{}{}", open_files, descriptor_);
    check_call(::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW),
               path_, "cannot write");
    is_named_ = true;
  }
  check_call(::rename(temporary_.c_str(), target_.c_str()), path_, "cannot write");
  is_named_ = false;
}

void write_file(const fs::path& path, std::span<const Bytes> pieces,
                const ProgressCallback& progress) {
  PendingFile file(path);
  if (progress) {
    const std::vector<std::vector<Bytes>> steps = split_evenly(pieces, size_t{32} << 20);
    for (size_t i = 0; i < steps.size(); ++i) {
      progress({"writing", i, steps.size()});
      file.write(steps[i]);
    }
  } else {
    file.write(pieces);
  }
  file.commit();
}

void write_file(const fs::path& path, std::span<const std::byte> bytes) {
  const Bytes piece(nullptr, bytes);
  write_file(path, {&piece, 1});
}

}  // namespace diorama
