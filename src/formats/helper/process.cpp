#include "formats/helper/process.hpp"

#include <csignal>
#include <system_error>

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/helper/protocol.hpp"

namespace diorama::helper {
namespace {

namespace fs = std::filesystem;

/// The loader may know this code's file by a relative name, which a change of folder would spoil.
const fs::path own_folder = []() noexcept {
  Dl_info own{};
  std::error_code ignored;
  const bool known = dladdr(&helper_socket, &own) != 0 && own.dli_fname != nullptr;
  return known ? fs::canonical(own.dli_fname, ignored).parent_path() : fs::path();
}();

fs::path find_main_helper() {
  if (const char* chosen = std::getenv("DIORAMA_IMPORT_HELPER")) return chosen;
  const fs::path beside_library = own_folder / "diorama/diorama-import";
  const fs::path beside_program =
      own_folder / "../lib/diorama/diorama-import";  // If linked into one.
  std::error_code ignored;
  return !fs::exists(beside_library, ignored) && fs::exists(beside_program, ignored)
             ? beside_program
             : beside_library;
}

}  // namespace

fs::path find_helper(std::string_view suffix) { return find_main_helper() += suffix; }

Process::Process(std::vector<std::string> arguments) {
  const auto refuse = [&](int error) {
    fail(kind_of_errno(error), "cannot start {}, which reads this format: {}", arguments[0],
         std::generic_category().message(error));
  };
  std::vector<char*> argv(arguments.size() + 1);
  for (size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) refuse(errno);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], helper_socket);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  }
  posix_spawn_file_actions_addclosefrom_np(&actions, helper_socket + 1);
  const int error = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  if (error != 0) {
    ::close(ends[0]);
    refuse(error);
  }
  socket_ = ends[0];
}

bool Process::lacks_libraries() const {
  constexpr int status_of_loader = 127;
  siginfo_t end{};
  // It closes its files a moment before it has a status.
  for (int attempt = 0; attempt < 1000; ++attempt) {
    if (::waitid(P_PID, id_, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid != 0) break;
    ::usleep(1000);
  }
  return end.si_code == CLD_EXITED && end.si_status == status_of_loader;
}

Process::~Process() {
  ::close(socket_);
  // If the host program has reaped it already, its id may be another's by now.
  if (::waitpid(id_, nullptr, WNOHANG) != 0) return;
  ::kill(id_, SIGKILL);
  while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace diorama::helper
