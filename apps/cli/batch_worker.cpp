#include "batch_worker.hpp"

#include <csignal>
#include <cstring>
#include <mutex>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "diorama/error.hpp"
#include "out_of_memory.hpp"
#include "values.hpp"

namespace diorama::cli {
namespace {

[[noreturn]] void run_child(const std::function<void(const Send&)>& work, int pipe) {
  std::mutex mutex;
  const Send send = [&](const Json& message) {
    const std::string line = to_line(message);
    const std::scoped_lock lock(mutex);
    if (write(pipe, line.data(), line.size()) < 0) _exit(exit_failure);
  };
  report_exhaustion_by_status();
  try {
    work(send);
  } catch (const std::exception& error) {
    send({{"fatal", message_of(error)}});
  }
  _exit(0);
}

[[noreturn]] void fail_to_start(int cause) {
  throw Error(ErrorKind::io, "cannot start a worker: " + std::generic_category().message(cause));
}

}  // namespace

BatchWorker::BatchWorker(const std::function<void(const Send&)>& work, double timeout_in_seconds)
    : timeout_(timeout_in_seconds) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(errno);
  process_ = fork();
  if (process_ < 0) fail_to_start(errno);
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(0);
    run_child(work, ends[1]);
  }
  close(ends[1]);
  pipe_ = ends[0];
}

BatchWorker::~BatchWorker() {
  stop();
  close(pipe_);
}

std::optional<Json> BatchWorker::receive() {
  while (received_.find('\n') == std::string::npos) {
    pollfd waiting{pipe_, POLLIN, 0};
    const int ready = poll(&waiting, 1, static_cast<int>(std::min(timeout_ * 1000, 2e9)));
    if (ready < 0) continue;
    has_timed_out_ = ready == 0;
    std::array<char, 4096> bytes{};
    const ssize_t count = has_timed_out_ ? 0 : read(pipe_, bytes.data(), bytes.size());
    if (count <= 0) return std::nullopt;
    received_.append(bytes.data(), count);
  }
  const size_t end = received_.find('\n');
  Json message = Json::parse(received_.substr(0, end));
  received_.erase(0, end + 1);
  return message;
}

std::string BatchWorker::stop() {
  int status = 0;
  if (process_ > 0) {
    kill(process_, SIGKILL);
    waitpid(std::exchange(process_, 0), &status, 0);
  }
  if (has_timed_out_)
    return fmt::format("made no progress for {:g} s; --timeout allows more", timeout_);
  if (WIFEXITED(status) && WEXITSTATUS(status) == exit_exhausted) return "out of memory";
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
    return "the renderer was killed, as a system does when it is out of memory";
  return fmt::format("crashed the renderer ({})",
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
}

}  // namespace diorama::cli
