#include "line_log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "diorama/error.hpp"
#include "diorama/files.hpp"

namespace diorama::cli {

LineLog::LineLog(std::filesystem::path path, Start start) : path_(std::move(path)) {
  std::error_code ignored;
  if (path_ == "-") {
    descriptor_ = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else {
    // An empty file stays, since its maker may be following it.
    if (start == Start::afresh && is_regular_file(path_, ignored) && !is_empty(path_, ignored))
      write_file(path_, {});
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  }
  if (descriptor_ < 0) fail();
}

LineLog::~LineLog() { ::close(descriptor_); }

void LineLog::add(std::string_view line) const {
  while (!line.empty()) {
    const ssize_t count = ::write(descriptor_, line.data(), line.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) line.remove_prefix(count);
  }
}

std::filesystem::file_time_type LineLog::now() const {
  if (::futimens(descriptor_, nullptr) != 0) fail();
  return last_write_time(path_);
}

void LineLog::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw Error(ErrorKind::io, fmt::format("{}: cannot write: {}", path_.string(), cause));
}

}  // namespace diorama::cli
