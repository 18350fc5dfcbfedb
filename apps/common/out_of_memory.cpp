#include "out_of_memory.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <string_view>
#include <tuple>

#include <sys/mman.h>
#include <unistd.h>

#include "diorama/error.hpp"
#include "values.hpp"

namespace diorama::cli {
namespace {

constexpr std::array crash_signals{SIGSEGV, SIGABRT, SIGBUS};

std::array<struct sigaction, NSIG> earlier_actions{};
volatile std::sig_atomic_t exhausted_status = exit_failure;

/// A new thread's heap alone asks for 128 MiB of addresses. Safe in a signal handler.
bool is_memory_short() {
  constexpr size_t probe = size_t{128} << 20;
  void* const room =
      ::mmap(nullptr, probe, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room != MAP_FAILED) ::munmap(room, probe);
  return room == MAP_FAILED;
}

void exit_if_exhausted() {
  if (!is_memory_short()) return;
  constexpr std::string_view message = "error: out of memory\n";
  static std::atomic_flag is_ending;
  while (is_ending.test_and_set()) ::pause();  // Another thread got here first.
  if (exhausted_status == exit_failure)
    std::ignore = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(exhausted_status);
}

void on_crash(int number, siginfo_t* info, void* /*context*/) {
  exit_if_exhausted();
  // A fault happens again on return, where the earlier handler gets it. A sent signal does not.
  ::sigaction(number, &earlier_actions[number], nullptr);
  if (info->si_code <= 0) std::raise(number);
}

}  // namespace

void report_exhaustion() {
  struct sigaction action{};
  action.sa_sigaction = on_crash;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (const int number : crash_signals) ::sigaction(number, &action, &earlier_actions.at(number));
  static const std::terminate_handler earlier = std::set_terminate([] {
    exit_if_exhausted();
    earlier();
  });
}

void report_exhaustion_by_status() { exhausted_status = exit_exhausted; }

std::string message_of(const std::exception& error) {
  if (dynamic_cast<const Error*>(&error) != nullptr) return error.what();
  // A thread that has no room for its stack fails with EAGAIN, or with TBB's own exception.
  const bool is_exhausted =
      dynamic_cast<const std::bad_alloc*>(&error) != nullptr || is_memory_short();
  return is_exhausted ? "out of memory" : error.what();
}

}  // namespace diorama::cli
