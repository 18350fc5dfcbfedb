#include "console.hpp"

#include <cstdio>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "diorama/error.hpp"
#include "diorama/files.hpp"

namespace diorama::cli {
namespace {

constexpr double first_bar_delay = 300;
constexpr double bar_interval = 50;
constexpr const char* erase_line = "\r\033[K";

}  // namespace

Console::Console(Verbosity verbosity, bool strict)
    : verbosity_(verbosity), strict_(strict), next_bar_time_(first_bar_delay) {}

void Console::result(std::string_view text) {
  erase_bar();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error(ErrorKind::io,
                "cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void Console::write(const std::filesystem::path& file, std::string_view text) {
  if (file == "-") return result(text);
  write_file(file, std::as_bytes(std::span(text)));
}

void Console::warn(std::span<const std::string> warnings) {
  if (warnings.empty() || (verbosity_ == Verbosity::quiet && !strict_)) return;
  erase_bar();
  for (const std::string& warning : warnings)
    fmt::print(stderr, "warning: {}\n", printable(warning));
  if (strict_) throw Error("--strict makes a warning a failure");
}

void Console::error(std::string_view text) {
  erase_bar();
  print_error(text);
}

void Console::note(std::string_view text) {
  erase_bar();
  if (verbosity_ != Verbosity::quiet) fmt::print(stderr, "{}\n", printable(text));
}

void Console::lasting_progress(const Progress& progress) {
  constexpr double log_interval = 10'000;
  if (const ProgressCallback bar = progress_bar()) return bar(progress);
  if (clock_.milliseconds() < next_bar_time_) return;
  next_bar_time_ = clock_.milliseconds() + log_interval;
  note(fmt::format("{} {}/{}", progress.stage, progress.done, progress.total));
}

void Console::detail(std::string_view text) {
  if (verbosity_ != Verbosity::verbose) return;
  erase_bar();
  fmt::print(stderr, "{:7.0f} ms  {}\n", clock_.milliseconds(), printable(text));
}

ProgressCallback Console::progress_bar() {
  if (verbosity_ == Verbosity::quiet || isatty(STDERR_FILENO) == 0) return {};
  return [this](const Progress& progress) { draw_bar(progress); };
}

void Console::draw_bar(const Progress& progress) {
  const double now = clock_.milliseconds();
  if (now < first_bar_delay || (now < next_bar_time_ && progress.done != 0)) return;
  next_bar_time_ = now + bar_interval;
  constexpr size_t width = 30;
  const size_t filled = width * progress.done / std::max<size_t>(progress.total, 1);
  fmt::print(stderr, "{}[{:<{}}] {} {}/{}", erase_line, std::string(filled, '#'), width,
             progress.stage, progress.done, progress.total);
  bar_visible_ = true;
}

void Console::erase_bar() {
  if (std::exchange(bar_visible_, false)) std::fputs(erase_line, stderr);
}

}  // namespace diorama::cli
