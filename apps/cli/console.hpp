#pragma once

#include <chrono>
#include <span>
#include <string>

#include "request.hpp"
#include "terminal.hpp"

namespace diorama::cli {

class Stopwatch {
 public:
  double milliseconds() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Results go to standard output, and everything else to standard error, made `printable`.
class Console {
 public:
  Console(Verbosity verbosity, bool strict);
  ~Console() { erase_bar(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// Throws `Error` if standard output cannot take it.
  void result(std::string_view text);

  /// Writes a text output: to the file, or as a result if that is "-".
  void write(const std::filesystem::path& file, std::string_view text);

  /// Prints warnings. With --strict, any is then an `Error`.
  void warn(std::span<const std::string> warnings);

  /// A failure that does not end the command.
  void error(std::string_view text);
  /// Printed unless --quiet.
  void note(std::string_view text);
  /// Of work that may take hours: a bar, or in a log a line now and then.
  void lasting_progress(const Progress& progress);

  bool is_strict() const { return strict_; }

  /// Printed with --verbose only, after the time since the start.
  void detail(std::string_view text);

  /// Draws a bar, on a terminal, once the work has gone on long enough to be worth one.
  ProgressCallback progress_bar();

 private:
  void draw_bar(const Progress& progress);
  void erase_bar();

  Verbosity verbosity_;
  bool strict_;
  Stopwatch clock_;
  double next_bar_time_;
  bool bar_visible_ = false;
};

}  // namespace diorama::cli
